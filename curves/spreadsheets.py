"""Cells and CSV for files that will be opened in a spreadsheet."""

import csv
import io
from collections.abc import Iterable
from decimal import Decimal

from django.utils.formats import get_format

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def as_text(cell: object) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe. Numbers must come as numbers."""
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, str) and cell.startswith(FORMULA_STARTS):
        return f"'{cell}"
    return "" if cell is None else str(cell)


def as_local_text(cell: object) -> str:
    """Like `as_text`, with the decimal mark of the reader's language."""
    text = as_text(cell)
    return text.replace(".", get_format("DECIMAL_SEPARATOR")) if isinstance(cell, Decimal) else text


def local_csv(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """Semicolons part the cells where the reader's decimal mark is a comma, as their spreadsheet expects.

    Cells are written as they come, so what a user typed must first go through `as_local_text`.
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if get_format("DECIMAL_SEPARATOR") == "," else ",")
    writer.writerow(headings)
    writer.writerows(rows)
    return text.getvalue()
