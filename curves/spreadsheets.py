"""Cells for files that will be opened in a spreadsheet."""

from decimal import Decimal

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def as_text(cell: object) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe. Numbers must come as numbers."""
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, str) and cell.startswith(FORMULA_STARTS):
        return f"'{cell}"
    return "" if cell is None else str(cell)


def for_workbook(text: str) -> str:
    """XlsxWriter takes text within <r> and </r> for its own markup, even in `write_string`."""
    return f" {text}" if text.startswith("<r>") else text
