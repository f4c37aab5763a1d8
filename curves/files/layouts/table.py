"""The rows under a named layout's header, read cell by cell with every problem noted."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from django.utils.translation import gettext as _

from curves.files.layouts.days import days_of
from curves.files.layouts.figures import Figures, lost_their_point
from curves.files.problems import Problems
from curves.files.sheets import Sheet
from curves.refusals import Refusal
from curves.rules.readings import NO_VALUE

T = TypeVar("T")

MOST_TITLE_ROWS = 50
SUMMARY = re.compile(r"(grand )?(tot|total[ei]?|totals|somma|sum|media|average)\b", re.IGNORECASE)
DIGIT = re.compile(r"\d")
NOTE = re.compile(r"[^\d;\t]+$|[^\w;\t]*[^\W\d]+[ :.][^;\t]*$")


def key_of(heading: str) -> str:
    """A heading without what differs from one saving to another: case, spaces and marks between words."""
    return re.sub(r"[\s_\"'\ufeff-]+", "", heading.lower().replace("\N{EN DASH}", "-"))


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table:
    def __init__(self, sheet: Sheet, header_at: int) -> None:
        self.sheet, self.problems, self.header_at = sheet, Problems(), header_at
        self.header = Row(*sheet.rows[header_at])
        self.keys = [key_of(cell) for cell in self.header.cells]

    @classmethod
    def under(cls, sheet: Sheet, is_header: Callable[[set[str]], bool]) -> "Table | None":
        for index, (_line, cells) in enumerate(sheet.rows[:MOST_TITLE_ROWS]):
            if is_header({key_of(cell) for cell in cells}):
                return cls(sheet, index)
        return None

    def column(self, *headings: str) -> int | None:
        """The first of these that the table has."""
        keys = [key for key in map(key_of, headings) if key in self.keys]
        if keys and self.keys.count(keys[0]) > 1:
            self.complain(self.header, _("This column appears twice. Remove one."), self.keys.index(keys[0]))
        return self.keys.index(keys[0]) if keys else None

    def required(self, *headings: str) -> int:
        if (column := self.column(*headings)) is None:
            self.complain(self.header, _("The column %(column)s is missing.") % {"column": headings[0]})
            return len(self.keys)
        return column

    def dated_rows(self, day_column: int, last_column: int) -> list[tuple[date, Row]]:
        """The rows of data, which must reach `last_column`. A faulty header is refused first."""
        self.problems.refuse_if_any()
        rows = list(self._data_rows(last_column))
        try:
            days = days_of((row[day_column] for row in rows), typed=self.sheet.is_workbook)
        except Refusal as refusal:
            self.complain(rows[0], str(refusal), day_column)
            return []
        for row in rows:
            if row[day_column] not in days:
                cause = _("“%(text)s” is not a date. Write it like 31/01/2026.") % {"text": row[day_column][:40]}
                self.complain(row, cause, day_column)
        return [(days[row[day_column]], row) for row in rows if row[day_column] in days]

    def figures(self, rows: Iterable[tuple[date, Row]], columns: list[int | None], marks: str) -> Figures:
        """`marks` are the layout's decimal marks, the usual one first."""
        cells, typed = {row[column] for _day, row in rows for column in columns}, self.sheet.is_workbook
        if marks[0] == "." and lost_their_point(cells, typed=typed):
            cause = _("A spreadsheet seems to have dropped the decimal points. Use the file as downloaded.")
            self.complain(self.header, cause, columns[0])
        return Figures(cells, marks, typed=typed)

    def wh(self, figures: Figures, row: Row, column: int | None) -> int:
        energy_wh = self.parsed(figures.wh, row, column)
        return NO_VALUE if energy_wh is None else energy_wh

    def parsed(self, parse: Callable[[str], T], row: Row, column: int | None) -> T | None:
        """None if the cell is refused, which is noted."""
        try:
            return parse(row[column])
        except Refusal as refusal:
            self.complain(row, str(refusal), column)
            return None

    def complain(self, row: Row, cause: str, column: int | None = None) -> None:
        self.problems.add(self.sheet.name, row.line, cause, " ".join(self.header[column].split()))

    def _data_rows(self, last_column: int) -> Iterator[Row]:
        """Without totals, notes, and the titles and headers that joined downloads repeat."""
        headings = [key for key in self.keys if key]
        width = max(index for index, key in enumerate(self.keys) if key) + 1
        titles = [cells for _line, cells in self.sheet.rows[: self.header_at]]
        for line, cells in self.sheet.rows[self.header_at + 1 :]:
            row, filled = Row(line, cells), [cell for cell in cells if cell]
            if SUMMARY.match(filled[0]) or cells in titles or (len(filled) <= 2 and NOTE.match(filled[0])):
                continue
            if not filled[0][0].isdigit() and key_of(filled[0]) in headings:
                if [key_of(cell) for cell in filled] != headings:
                    self.complain(row, _("The columns change here. Import the two parts as separate files."))
            elif not any(map(DIGIT.search, filled)):
                continue  # A row of units.
            elif any(cells[width:]):
                self.complain(row, _("This row has more cells than the header. Check its separators."))
            elif len(filled) > 1 and len(cells) <= last_column and not self.sheet.is_workbook:
                self.complain(row, _("This row is cut short. Download the file again."))
            else:
                yield row
