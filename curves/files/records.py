"""Tables with named columns, read however they were saved: rates, indices, totals, payments and a book's curves."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from curves.files.dates import days_by_order, parse_date
from curves.files.headers import Columns, Header, Places
from curves.files.numbers import Mark, decimal_mark_of, doubtful_mark, parse_number
from curves.files.problems import Problems, naming, place
from curves.files.read import sheets_of
from curves.files.sheets import Sheet
from curves.refusals import Refusal

TOTALS = ("total", "totals", "totale", "totali", "sum", "somma", "grand total", "totale generale", "totale complessivo")
CURRENCY = re.compile(r"€|\beuro?\b|euro?$|^euro?", re.IGNORECASE)
TIME_OF_DAY = re.compile(r"(?:T|,? )\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?$", re.IGNORECASE)
MOST_TITLE_ROWS = 50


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
    spare_cells: int = 0
    """How many cells, even empty ones, it has beyond the header's."""
    is_in_workbook: bool = False

    def check_width(self) -> None:
        if self.has_extra_cells:
            raise Refusal(_("This row has more cells than the header. Put numbers with a decimal comma in quotes."))

    def number(self, column: str) -> Decimal:
        self.check_width()
        text = self.cells[column]
        if self.decimal_mark is None and doubtful_mark(text):
            cause = _("%(column)s is “%(text)s”, which could be thousands or decimals. Leave out the mark, or add a 0.")
            raise Refusal(cause % {"column": column, "text": text})
        try:
            if abs(value := parse_number(text, self.decimal_mark or ".")) < 10**12:
                return value
        except ValueError:
            pass
        raise Refusal(_("%(column)s is “%(text)s”. Write a number.") % {"column": column, "text": text[:40]})

    def day(self, column: str, order: str | None = None, *, at_any_time: bool = False) -> date:
        """`order` overrules the table's own."""
        text, order = self.cells[column], order or self.date_order
        readings = days_by_order(TIME_OF_DAY.sub("", text) if at_any_time else text)
        days = {day for each, day in readings.items() if order in (each, None)}
        if len(days) == 1:
            return days.pop()
        if days:
            cause = _("%(column)s is “%(text)s”, where the day or the month could come first. Write it as 2026-01-31.")
        elif readings:
            cause = _("%(column)s is “%(text)s”, with the day and month the other way round. Write it as 2026-01-31.")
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


def evident_mark(sheet: Sheet, numbers: Collection[str]) -> Mark | None:
    """Workbooks and comma-separated files write decimal points."""
    has_points = sheet.is_workbook or sheet.is_comma_separated
    return "." if has_points and not any("," in text for text in numbers) else None


@dataclass(frozen=True)
class TableKind:
    header: Header
    numbers: Sequence[str]
    """The columns that show the decimal mark."""
    days: Sequence[str] = ()
    """The columns that show the order of dates."""
    assumed_mark: Callable[[Sheet, Collection[str]], Mark | None] = evident_mark
    """The decimal mark of a sheet whose numbers show none."""
    is_in_euros: bool = False
    """Then its numbers may carry the currency."""
    allows_other_tables: bool = False
    """Otherwise a sheet with no header is passed over only if it is too narrow to be such a table."""


class _Row(NamedTuple):
    line: int
    cells: dict[str, str]
    has_extra_cells: bool
    spare_cells: int


def read_table(data: bytes, name: str, kind: TableKind) -> list[Entry]:
    """The rows under each header, in every sheet, without titles and rows of totals."""
    sheets = [(sheet, _rows(sheet, kind)) for sheet in sheets_of(data, name)]
    tables = [(sheet, rows) for sheet, rows in sheets if rows is not None]
    problems = Problems()
    for sheet, rows in sheets:
        if rows is None and not (tables and (kind.allows_other_tables or _is_note(sheet, kind.header))):
            problems.found.append(_no_header(sheet, kind.header))
    problems.refuse_if_any()
    return [entry for sheet, rows in tables for entry in _entries(sheet, rows, kind)]


def read_entries(
    data: bytes, name: str, columns: Columns, *, number: str, optional: Sequence[str] = (), days: Sequence[str] = ()
) -> list[Entry]:
    """`read_table` for a table with one column of numbers, which may lie among other tables."""
    return read_table(data, name, TableKind(Header(columns, optional), [number], days, allows_other_tables=True))


def _is_note(sheet: Sheet, header: Header) -> bool:
    return all(sum(map(bool, cells)) < len(header.required) for _line, cells in sheet.rows)


def _no_header(sheet: Sheet, header: Header) -> str:
    needed = header.lacking_in([])
    near = ((line, header.lacking_in(cells)) for line, cells in sheet.rows[:MOST_TITLE_ROWS])
    line, lacking = min(near, key=lambda each: len(each[1]))
    if len(lacking) > len(needed) / 2:
        cause = _("%(file)s has no header with the columns %(columns)s.")
        return cause % {"file": sheet.name, "columns": ", ".join(needed)}
    cause = _("The header lacks %(columns)s.") % {"columns": ", ".join(lacking)}
    return f"{place(sheet.name, line)}: {cause}"


def _rows(sheet: Sheet, kind: TableKind) -> list[_Row] | None:
    """None if the sheet has no header. A later header, as in joined files, holds for the rows below it."""
    rows: list[_Row] = []
    places: Places = {}
    unnamed: list[int] = []
    width, blank = 0, dict.fromkeys(kind.header.columns, "")
    for line, cells in sheet.rows:
        try:
            named = kind.header.places_in(cells)
        except Refusal as refusal:
            raise Refusal(*naming(place(sheet.name, line), refusal)) from None
        if named:
            places, width = named, len(cells)
            unnamed = [n for n, cell in enumerate(cells) if not cell and kind.header.is_closed]
        elif places:
            padded = cells + [""] * (width - len(cells))
            row = blank | {column: padded[found[0]] for column, found in places.items()}
            row |= {column: " ".join(padded[n] for n in places.get(column, ())) for column in kind.header.joined}
            if kind.is_in_euros:
                row |= {column: CURRENCY.sub("", row[column]).strip() or row[column] for column in kind.numbers}
            if not _is_sum(cells, row, kind):
                has_extra_cells = any(cells[width:]) or any(padded[n] for n in unnamed)
                rows.append(_Row(line, row, has_extra_cells, len(padded) - width))
    return rows if places else None


def _is_sum(cells: list[str], row: dict[str, str], kind: TableKind) -> bool:
    """A row that adds the others up begins with a word for that, and lacks something that they all have."""
    label = next(filter(None, cells))
    if label.lower().rstrip(": ") not in TOTALS:
        return False
    return not all(row[column] for column in kind.header.required) or any(row[day] == label for day in kind.days)


def _entries(sheet: Sheet, rows: list[_Row], kind: TableKind) -> Iterator[Entry]:
    numbers = {row.cells[column] for row in rows for column in kind.numbers}
    mark = decimal_mark_of(numbers) or kind.assumed_mark(sheet, numbers)
    readings = map(days_by_order, {row.cells[column] for row in rows for column in kind.days})
    shown = {order for each in readings if len(each) == 1 for order in each}
    order = shown.pop() if len(shown) == 1 else None
    for line, cells, has_extra_cells, spare_cells in rows:
        yield Entry(sheet.name, line, cells, mark, has_extra_cells, order, spare_cells, sheet.is_workbook)
