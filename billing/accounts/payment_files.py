"""From a CSV file or a workbook to the payments that it lists."""

import re
from dataclasses import dataclass
from datetime import date

from django.utils.text import slugify
from django.utils.translation import gettext as _

from curves.files.headers import Header
from curves.files.numbers import decimal_mark_of, parse_number
from curves.files.problems import Problems
from curves.files.records import CURRENCY, Entry, TableKind, read_table
from curves.refusals import Refusal

MOST_ROWS = 15_000
# Where a table has several of a column's headings, the first listed counts.
HEADINGS = {
    "date": "data, payment date, data pagamento, data contabile, data operazione, booking date, data valuta,"
    " value date",
    "amount": "importo, accrediti, accredito, avere, entrate, credit",
    "reference": "payment reference, causale, riferimento, descrizione, descrizione operazione,"
    " description, document, documento, invoice, fattura",
    "member": "member code, consorziato, codice consorziato, codice cliente, code, codice",
    "vat number": "vat, partita iva, p iva, piva",
}
MAYBE_THOUSANDS = re.compile(r"[-+]?\d{1,3}[.,]\d{3}")


def _words_of(heading: str) -> str:
    return slugify(CURRENCY.sub("", heading.replace("_", " "))).replace("-", "")


HEADER = Header(
    {column: headings.split(", ") for column, headings in HEADINGS.items()},
    one_of=("reference", "member", "vat number"),
    is_ranked=True,
    joined=["reference"],
    spelling=_words_of,
)
# Money has two decimals, so the kind of file never settles what 1.200 means.
TABLE = TableKind(HEADER, ["amount"], ["date"], assumed_mark=lambda _sheet, _numbers: None, is_in_euros=True)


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
    problems, rows = Problems(), []
    for entry in read_table(data, name, TABLE):
        with problems.at(entry.file, entry.line):
            rows.append(_row_of(entry, date_order))
    problems.refuse_if_any()
    if not rows:
        raise Refusal(_("%(file)s lists no payments.") % {"file": name})
    if len(rows) > MOST_ROWS:
        raise Refusal(_("A file can list up to %(count)s payments. Split it.") % {"count": MOST_ROWS})
    return rows


def _row_of(entry: Entry, date_order: str) -> Row:
    entry.check_width()
    paid_date = entry.day("date", date_order, at_any_time=True)
    reference, *payer_cells = (" ".join(entry.cells[column].split()) for column in HEADER.one_of)
    return Row(entry.file, entry.line, paid_date, _cents_of(entry), reference, tuple(payer_cells))


def _cents_of(entry: Entry) -> int:
    """A workbook mixes typed numbers with text, so its other cells do not settle what 1.234 means."""
    bare, mark = " ".join(entry.cells["amount"].split()), entry.decimal_mark
    shown = {"value": bare[:40]}
    if MAYBE_THOUSANDS.fullmatch(bare) and (entry.is_in_workbook or not mark):
        raise Refusal(_("“%(value)s” could be read two ways. Write it with two decimals.") % shown)
    cause = _("“%(value)s” is not an amount in euros and cents.") % shown
    try:
        cents = parse_number(bare, decimal_mark_of([bare]) or mark or ".") * 100
    except ValueError:
        raise Refusal(cause) from None
    if cents != int(cents):
        raise Refusal(cause)
    return int(cents)
