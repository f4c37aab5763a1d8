"""Tables with named columns, such as indices and meter totals, read however they were saved."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from curves.files.dates import parse_date
from curves.files.numbers import decimal_mark_of, parse_number
from curves.files.read import sheets_of
from curves.files.sheets import Sheet
from curves.refusals import Refusal

Columns = Mapping[str, Sequence[str]]
"""Each column's own name, and the other headings that it may have, in lower case."""
TOTALS = ("total", "totale", "totali", "sum", "somma")


@dataclass(frozen=True)
class Entry:
    """One row. Its methods raise a `Refusal` that names the cell."""

    file: str
    line: int
    cells: Mapping[str, str]
    decimal_mark: str | None
    has_extra_cells: bool

    def number(self, column: str) -> Decimal:
        text = self.cells[column]
        if self.has_extra_cells:
            raise Refusal(_("This row has more cells than the header. Put numbers with a decimal comma in quotes."))
        if self.decimal_mark is None and re.search("[.,]", text) and _reads_both_ways(text):
            cause = _("%(column)s is “%(text)s”, which could be thousands or decimals. Leave out the mark, or add a 0.")
            raise Refusal(cause % {"column": column, "text": text})
        try:
            if abs(value := parse_number(text, self.decimal_mark or ".")) < 10**12:
                return value
        except ValueError:
            pass
        raise Refusal(_("%(column)s is “%(text)s”. Write a number.") % {"column": column, "text": text[:40]})

    def day(self, column: str) -> date:
        try:
            return parse_date(self.cells[column])
        except ValueError:
            cause = _("%(column)s is “%(text)s”. Write a date as 2026-01-31.")
            raise Refusal(cause % {"column": column, "text": self.cells[column][:40]}) from None

    def month(self, column: str) -> date:
        """2026-01, 01/2026, gen-26, or the first day of the month, as a spreadsheet makes of those."""
        text = self.cells[column]
        mark = found[0] if (found := re.search(r"[-/. ]", text)) else ""
        for spelled in (text, f"{text}{mark}01" if text[:4].isdigit() else f"01{mark}{text}"):
            try:
                if (day := parse_date(spelled)).day == 1:
                    return day
            except ValueError:
                continue
        raise Refusal(_("%(column)s is “%(text)s”. Write a month as 2026-01.") % {"column": column, "text": text[:40]})


def read_entries(data: bytes, name: str, columns: Columns, *, number: str, optional: Sequence[str] = ()) -> list[Entry]:
    """The rows under each header that has those columns. The column `number` shows the decimal mark."""
    tables = [(sheet, rows) for sheet in sheets_of(data, name) if (rows := _rows(sheet, columns, optional)) is not None]
    if not tables:
        cause = _("%(file)s has no header with the columns %(columns)s.")
        raise Refusal(cause % {"file": name, "columns": ", ".join(each for each in columns if each not in optional)})
    return [entry for sheet, rows in tables for entry in _entries(sheet, rows, number)]


def _rows(sheet: Sheet, columns: Columns, optional: Sequence[str]) -> list[tuple[int, dict[str, str], bool]] | None:
    rows: list[tuple[int, dict[str, str], bool]] | None = None
    places: dict[str, int] = {}
    width = 0
    for line, cells in sheet.rows:
        headings = [cell.lower() for cell in cells]
        named = {own: n for own, others in columns.items() for n, text in enumerate(headings) if text in (own, *others)}
        if named.keys() >= columns.keys() - set(optional):
            rows, places, width = rows or [], named, len(cells)
        elif rows is not None and next(filter(None, headings)) not in TOTALS:
            padded = cells + [""] * width
            rows.append(
                (line, {own: padded[places[own]] if own in places else "" for own in columns}, any(cells[width:]))
            )
    return rows


def _entries(sheet: Sheet, rows: list[tuple[int, dict[str, str], bool]], number: str) -> Iterator[Entry]:
    texts = [cells[number] for _line, cells, _extra in rows]
    points_only = (sheet.is_workbook or sheet.is_comma_separated) and not any("," in text for text in texts)
    mark = decimal_mark_of(texts) or ("." if points_only else None)
    return (Entry(sheet.name, line, cells, mark, extra) for line, cells, extra in rows)


def _reads_both_ways(text: str) -> bool:
    return re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", text) is not None
