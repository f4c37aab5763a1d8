"""A program that turns the workbook on its standard input into JSON: each sheet's name and rows of text.

The workbook reader lays out every cell up to the furthest one, and aborts its process when memory runs out. A stray
cell or a damaged byte is enough for that, so it gets a process of its own. This imports nothing of Django's.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import datetime, time, timedelta
from decimal import Decimal

TOO_LARGE = 3
LOCKED = 4


def cell_text(cell: object) -> str:
    if isinstance(cell, float):
        # Excel shows 15 digits; the rest is the noise of binary fractions.
        text = f"{cell:.15g}"
        return f"{Decimal(text):f}" if "e" in text else text
    if isinstance(cell, datetime):
        return _to_the_second(cell).isoformat(" ")
    if isinstance(cell, time):
        since_midnight = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6)
        return cell_text(since_midnight)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    # PostgreSQL can store no NUL, and dropping one could join two numbers.
    return " ".join(str(cell).replace("\0", "\N{REPLACEMENT CHARACTER}").split())


def _to_the_second(moment: datetime) -> datetime:
    """A column filled by adding fractions of a day drifts to 00:14:59.997."""
    return (moment + timedelta(milliseconds=500)).replace(microsecond=0)


def _limit_memory(most_bytes: int) -> None:
    # Not every system has these limits.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


def main(cells_left: int, memory_bytes: int) -> int:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    _limit_memory(memory_bytes)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        return LOCKED
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or not (sheet := workbook.get_sheet_by_name(about.name)).end:
            continue
        cells_left -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if cells_left < 0:
            return TOO_LARGE
        rows = enumerate((list(map(cell_text, row)) for row in sheet.to_python(skip_empty_area=False)), 1)
        sheets.append((cell_text(about.name), [(line, cells) for line, cells in rows if any(cells)]))
    sys.stdout.write(json.dumps(sheets))
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
