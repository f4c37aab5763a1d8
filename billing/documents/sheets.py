"""Plain tables as an Excel file, in which numbers, dates and text each stay what they are."""

import io
from collections.abc import Iterable, Sequence
from typing import NamedTuple

MONEY, QUANTITY, MONTH = "#,##0.00", "#,##0.000", "mm/yyyy"


class Column(NamedTuple):
    heading: str
    width: int = 16
    format: str = ""


class Sheet(NamedTuple):
    title: str
    columns: Sequence[Column]
    rows: Iterable[Sequence[object]]


def xlsx(sheets: Iterable[Sheet]) -> bytes:
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"default_date_format": "dd/mm/yyyy"}) as workbook:
        bold = workbook.add_format({"bold": True})
        for title, columns, rows in sheets:
            sheet = workbook.add_worksheet(title)
            formats = [workbook.add_format({"num_format": each.format}) if each.format else None for each in columns]
            for x, column in enumerate(columns):
                sheet.set_column(x, x, column.width)
                sheet.write_string(0, x, column.heading, bold)
            sheet.freeze_panes(1, 0)
            for y, row in enumerate(rows, start=1):
                for x, cell in enumerate(row):
                    # Left to choose, XlsxWriter takes "{=...}" for a formula whatever its options say.
                    (sheet.write_string if isinstance(cell, str) else sheet.write)(y, x, cell, formats[x])
    return file.getvalue()
