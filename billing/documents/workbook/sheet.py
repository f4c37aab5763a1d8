"""A worksheet that is filled row by row, in which only a `Formula` is ever a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname

Number = Fraction | Decimal | int | float
TEXT, COUNT, KWH, EXACT, EUROS = "General", "#,##0", "#,##0.000", "#,##0.00######", "#,##0.00"


@dataclass(frozen=True)
class Formula:
    text: str
    value: Number | str
    """What it comes to, for viewers that do not calculate."""


Cell = Formula | Number | str | None


@dataclass(frozen=True)
class Column:
    heading: str
    number_format: str = TEXT
    width: int = 14


def to_the_cent(expression: str) -> str:
    """The inner rounding removes binary noise, which could send half a cent the wrong way."""
    return f"ROUND(ROUND({expression},9),2)"


class Sheet:
    def __init__(self, book: Workbook, name: str) -> None:
        self._book, self._sheet = book, book.add_worksheet(name)
        self._name = quote_sheetname(name)
        self._styles: dict[bool, list[object]] = {}
        self.next_row = 1
        """Counted from one, as formulas do."""
        self._sheet.set_landscape()
        self._sheet.set_paper(9)
        self._sheet.fit_to_pages(1, 0)

    def reference(self, cells: str) -> str:
        return f"{self._name}!{cells}"

    def paragraph(self, text: str, style: Mapping[str, object] | None = None, height_pt: int = 32) -> None:
        row, look = self.next_row - 1, self._book.add_format({"text_wrap": True, "valign": "top", **(style or {})})
        self._sheet.merge_range(row, 0, row, 4, "", look)
        self._sheet.write_string(row, 0, text, look)
        self._sheet.set_row(row, height_pt)
        self.next_row += 1

    def head(self, columns: Sequence[Column]) -> None:
        look = {"bold": True, "text_wrap": True, "bg_color": "#e0f1ec", "bottom": 1, "valign": "vcenter"}
        for place, column in enumerate(columns):
            align = "left" if column.number_format == TEXT else "right"
            self._sheet.set_column(place, place, column.width)
            style = self._book.add_format(look | {"align": align})
            self._sheet.write_string(self.next_row - 1, place, column.heading, style)
        self._sheet.set_row(self.next_row - 1, 46)
        if self.next_row == 1:
            self._sheet.freeze_panes(1, 2)
        self._styles = {
            bold: [self._book.add_format({"num_format": column.number_format, "bold": bold}) for column in columns]
            for bold in (False, True)
        }
        self.next_row += 1

    def hide(self, columns: str) -> None:
        self._sheet.set_column(columns, None, None, {"hidden": True})

    def append(self, *cells: Cell, bold: bool = False) -> None:
        row, styles = self.next_row - 1, self._styles[bold]
        for place, cell in enumerate(cells):
            if isinstance(cell, Formula):
                value = cell.value if isinstance(cell.value, str) else float(cell.value)
                self._sheet.write_formula(row, place, cell.text, styles[place], value)
            elif isinstance(cell, str):
                self._sheet.write_string(row, place, cell, styles[place])
            elif cell is not None:
                self._sheet.write_number(row, place, float(cell), styles[place])
        self.next_row += 1
