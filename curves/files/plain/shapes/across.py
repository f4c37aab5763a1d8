"""Dates or times across the top, and a row for each thing measured."""

from dataclasses import replace

from curves.files.numbers import is_number
from curves.files.plain.headings import TOTAL, says
from curves.files.plain.stamps import has_date
from curves.files.plain.table import SAMPLE_ROWS
from curves.files.plain.values import NOTHING
from curves.files.sheets import Sheet

FEWEST_TIMES = 2


def with_times_down(sheet: Sheet) -> Sheet:
    """The cells before the first time become the heading of their row's values."""
    for place, (line, top) in enumerate(sheet.rows[:SAMPLE_ROWS]):
        dated = [n for n, cell in enumerate(top) if has_date(cell)]
        if dated and any(map(is_number, top)):
            break
        if len(dated) < FEWEST_TIMES or not _are_over_numbers(dated, sheet.rows[place + 1 : place + SAMPLE_ROWS]):
            continue
        below = [(n, cells + [""] * (len(top) - len(cells))) for n, cells in sheet.rows[place + 1 :]]
        below = [(n, cells) for n, cells in below if any(cells[dated[0] :])]
        if any(any(cells[len(top) :]) for _n, cells in below):
            break
        header = ["time", *(" ".join(filter(None, cells[: dated[0]])) for _n, cells in below)]
        columns = [n for n in range(dated[0], len(top)) if top[n] and not says(top[n], TOTAL)]
        named = below[0][0] if len(below) == 1 else line
        rows = [(named, [top[n], *(cells[n] for _n, cells in below)]) for n in columns]
        return replace(sheet, rows=[*sheet.rows[:place], (line, header), *rows])
    return sheet


def _are_over_numbers(dated: list[int], rows: list[tuple[int, list[str]]]) -> bool:
    """A title may name two dates as well, but then a header follows, or rows with dates of their own."""
    if any(has_date(cell) for _line, cells in rows for cell in cells[: dated[-1] + 1] if not is_number(cell)):
        return False
    under = [cells[n] for _line, cells in rows[:1] for n in dated if n < len(cells)]
    if any(cell.lower() not in NOTHING and not is_number(cell) for cell in under):
        return False
    under = [cells[n] for _line, cells in rows for n in dated if n < len(cells) and cells[n].lower() not in NOTHING]
    return 2 * sum(map(is_number, under)) > len(under)
