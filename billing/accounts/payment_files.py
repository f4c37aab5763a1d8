"""From a CSV file or a workbook to the payments that it lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils.text import slugify
from django.utils.translation import gettext as _

from curves.files.dates import parse_date
from curves.files.numbers import Mark, decimal_mark_of, parse_number
from curves.files.problems import Problems
from curves.files.read import sheets_of
from curves.files.records import TOTALS
from curves.files.sheets import Sheet
from curves.refusals import Refusal

MOST_ROWS = 15_000
# Where a table has several of a column's headings, the first listed counts.
HEADINGS = {
    "date": "date, data, payment date, data pagamento, data contabile, data operazione, booking date, data valuta,"
    " value date",
    "amount": "amount, importo, accrediti, accredito, avere, entrate, credit",
    "reference": "reference, payment reference, causale, riferimento, descrizione, descrizione operazione,"
    " description, document, documento, invoice, fattura",
    "code": "member, member code, consorziato, codice consorziato, codice cliente, code, codice",
    "vat": "vat number, vat, partita iva, p iva, piva",
}
SEVERAL_COUNT = "reference"
CURRENCY = re.compile(r"€|\beuro?\b|euro?$|^euro?", re.IGNORECASE)
TIME_OF_DAY = re.compile(r"[T ]\d\d?:\d\d(:\d\d)?$")
MAYBE_THOUSANDS = re.compile(r"[-+]?\d{1,3}[.,]\d{3}")

Columns = dict[str, list[int]]


@dataclass(frozen=True)
class Row:
    sheet: str
    line: int
    paid_date: date
    amount_cents: int
    reference: str
    payer_cells: tuple[str, ...]
    """The member's code and VAT number, where the table has such columns."""


def read_payments(data: bytes, name: str, date_order: str = "dmy") -> list[Row]:
    problems = Problems()
    rows = [row for sheet in sheets_of(data, name) for row in _rows_of(sheet, date_order, problems)]
    problems.refuse_if_any()
    if not rows:
        raise Refusal(_("%(file)s lists no payments.") % {"file": name})
    if len(rows) > MOST_ROWS:
        raise Refusal(_("A file can list up to %(count)s payments. Split it.") % {"count": MOST_ROWS})
    return rows


def _rows_of(sheet: Sheet, date_order: str, problems: Problems) -> Iterator[Row]:
    found = ((index, columns) for index, (_line, cells) in enumerate(sheet.rows) if (columns := _columns_of(cells)))
    if (head := next(found, None)) is None:
        cause = _("No headings were found. It needs Date, Amount, and one of Reference, Member code and VAT number.")
        problems.add(sheet.name, None, cause)
        return
    index, columns = head
    headings = sheet.rows[index][1]
    body = [
        (line, cells) for line, cells in sheet.rows[index + 1 :] if cells != headings and not _is_sum(cells, columns)
    ]
    mark = decimal_mark_of(CURRENCY.sub("", _cell(cells, columns["amount"])) for _line, cells in body)
    for line, cells in body:
        with problems.at(sheet.name, line):
            if any(cells[len(headings) :]):
                raise Refusal(_("It has more cells than there are headings. Put quotes around cells with a comma."))
            text = {column: _cell(cells, places) for column, places in columns.items()}
            paid_date = _date_of(text["date"], date_order)
            cents = _cents_of(text["amount"], mark, is_sure=not sheet.is_workbook)
            yield Row(sheet.name, line, paid_date, cents, text["reference"], (text["code"], text["vat"]))


def _columns_of(cells: list[str]) -> Columns | None:
    words = [" ".join(slugify(CURRENCY.sub("", cell.replace("_", " "))).split("-")) for cell in cells]
    columns = {}
    for column, headings in HEADINGS.items():
        places = [words.index(heading) for heading in headings.split(", ") if heading in words]
        columns[column] = places if column == SEVERAL_COUNT else places[:1]
    names_payer = columns["reference"] or columns["code"] or columns["vat"]
    return columns if columns["date"] and columns["amount"] and names_payer else None


def _is_sum(cells: list[str], columns: Columns) -> bool:
    """A last row that adds the others up has no date."""
    label = next(filter(None, cells))
    return label.lower() in TOTALS and _cell(cells, columns["date"]) in ("", label)


def _cell(cells: list[str], places: list[int]) -> str:
    return " ".join(word for place in places if place < len(cells) for word in cells[place].split())


def _date_of(text: str, order: str) -> date:
    try:
        return parse_date(TIME_OF_DAY.sub("", text), order)
    except ValueError:
        raise Refusal(_("“%(value)s” is not a date. Write it like 2026-03-31.") % {"value": text[:40]}) from None


def _cents_of(text: str, mark: Mark | None, *, is_sure: bool) -> int:
    """A workbook mixes typed numbers with text, so its other cells do not settle what 1.234 means."""
    bare, shown = CURRENCY.sub("", text).strip(), {"value": text[:40]}
    if MAYBE_THOUSANDS.fullmatch(bare) and not (mark and is_sure):
        raise Refusal(_("“%(value)s” could be read two ways. Write it with two decimals.") % shown)
    cause = _("“%(value)s” is not an amount in euros and cents.") % shown
    try:
        cents = parse_number(bare, decimal_mark_of([bare]) or mark or ".") * 100
    except ValueError:
        raise Refusal(cause) from None
    if cents != int(cents):
        raise Refusal(cause)
    return int(cents)
