"""Tables with named columns, such as indices and meter totals, read however they were saved."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from curves.files.dates import days_by_order, parse_date
from curves.files.numbers import decimal_mark_of, doubtful_mark, parse_number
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
    date_order: str | None
    """None where the table's dates do not show whether the day or the month comes first."""

    def number(self, column: str) -> Decimal:
        text = self.cells[column]
        if self.has_extra_cells:
            raise Refusal(_("This row has more cells than the header. Put numbers with a decimal comma in quotes."))
        if self.decimal_mark is None and doubtful_mark(text):
            cause = _("%(column)s is “%(text)s”, which could be thousands or decimals. Leave out the mark, or add a 0.")
            raise Refusal(cause % {"column": column, "text": text})
        try:
            if abs(value := parse_number(text, self.decimal_mark or ".")) < 10**12:
                return value
        except ValueError:
            pass
        raise Refusal(_("%(column)s is “%(text)s”. Write a number.") % {"column": column, "text": text[:40]})

    def day(self, column: str) -> date:
        text = self.cells[column]
        days = {day for order, day in days_by_order(text).items() if self.date_order in (order, None)}
        if len(days) == 1:
            return days.pop()
        if days:
            cause = _("%(column)s is “%(text)s”, where the day or the month could come first. Write it as 2026-01-31.")
        else:
            cause = _("%(column)s is “%(text)s”. Write a date as 2026-01-31.")
        raise Refusal(cause % {"column": column, "text": text[:40]})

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


def read_entries(
    data: bytes, name: str, columns: Columns, *, number: str, optional: Sequence[str] = (), days: Sequence[str] = ()
) -> list[Entry]:
    """The rows under each header that has those columns. `number` shows the decimal mark, `days` the order of dates."""
    tables = [(sheet, rows) for sheet in sheets_of(data, name) if (rows := _rows(sheet, columns, optional)) is not None]
    if not tables:
        cause = _("%(file)s has no header with the columns %(columns)s.")
        raise Refusal(cause % {"file": name, "columns": ", ".join(each for each in columns if each not in optional)})
    return [entry for sheet, rows in tables for entry in _entries(sheet, rows, number, days)]


def _rows(sheet: Sheet, columns: Columns, optional: Sequence[str]) -> list[tuple[int, dict[str, str], bool]] | None:
    rows: list[tuple[int, dict[str, str], bool]] | None = None
    places: dict[str, int] = {}
    width = 0
    for line, cells in sheet.rows:
        headings = [cell.lower() for cell in cells]
        named = {own: n for own, others in columns.items() for n, text in enumerate(headings) if text in (own, *others)}
        if named.keys() >= columns.keys() - set(optional):
            if twice := [own for own in named if sum(text in (own, *columns[own]) for text in headings) > 1]:
                cause = _("%(file)s has two columns for %(column)s. Remove one.")
                raise Refusal(cause % {"file": sheet.name, "column": twice[0]})
            rows, places, width = rows or [], named, len(cells)
        elif rows is not None:
            padded = cells + [""] * width
            row = {own: padded[places[own]] if own in places else "" for own in columns}
            is_whole = all(text for own, text in row.items() if own not in optional)
            if is_whole or next(filter(None, headings)) not in TOTALS:
                rows.append((line, row, any(cells[width:])))
    return rows


def _entries(
    sheet: Sheet, rows: list[tuple[int, dict[str, str], bool]], number: str, days: Sequence[str]
) -> Iterator[Entry]:
    texts = [cells[number] for _line, cells, _extra in rows]
    points_only = (sheet.is_workbook or sheet.is_comma_separated) and not any("," in text for text in texts)
    mark = decimal_mark_of(texts) or ("." if points_only else None)
    readings = [days_by_order(text) for text in {cells[column] for _line, cells, _extra in rows for column in days}]
    shown = {order for each in readings if len(each) == 1 for order in each}
    order = shown.pop() if len(shown) == 1 else None
    return (Entry(sheet.name, line, cells, mark, extra, order) for line, cells, extra in rows)
