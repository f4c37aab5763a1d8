"""A date and the number of an hour or a quarter-hour, counted from 1 at midnight."""

import re

from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.numbers import is_number
from curves.files.plain.headings import START, says, unit_of
from curves.files.plain.shapes.slots import Day, days_of, length_s_of, with_ranges
from curves.files.plain.stamps import DAY_S
from curves.files.plain.table import Table
from curves.files.plain.times import day_column
from curves.rules.clock import HOUR_S, QUARTER_S

QUARTER = r"quart\w+|qh|qd?o|viertelstunde"
HOUR = "ora|ore|hour|hr|he|^h$|stunde"
PERIOD = r"period[oe]?|interval(l|lo)?|slot|time|orario"


def with_times_for_numbers(table: Table, answers: Answers) -> Table:
    quarters, hours, periods = (_numbered(table, pattern) for pattern in (QUARTER, HOUR, PERIOD))
    if not (found := quarters + periods + hours) or (dated := day_column(table)) is None:
        return table
    column = max(found, key=lambda n: max(_numbers(table, n)))
    numbers = _numbers(table, column)
    if not _parts_each(table, [dated], column, times=1):
        return table
    if within := [n for n in quarters + periods if set(_numbers(table, n)) == {1, 2, 3, 4} and n != column]:
        within = [n for n in within if column in hours and _parts_each(table, [dated, column], n, times=2)]
    if within and (0 in numbers or max(numbers) >= 23):
        first, length_s = int(0 not in numbers), QUARTER_S
        numbers = [(hour - first) * 4 + n for hour, n in zip(numbers, _numbers(table, within[0]), strict=True)]
    elif within or 0 in numbers:
        return table
    elif column in quarters:
        length_s = QUARTER_S
    else:
        length_s = HOUR_S if column in hours and max(numbers) <= 25 else _length_s(table, max(numbers), answers)
    days = days_of(table, dated, column, length_s, answers)
    if length_s == HOUR_S and _may_be_clock_times(table.headings[column], numbers, days, answers):
        return table
    figures = [n for n in range(len(table.headings)) if n != dated and n not in found]
    figures = [n for n in figures if unit_of(table.headings[n])] or figures
    empty = [not any(is_number(row[n]) and row[n].strip("0.,") for n in figures) for row in table.rows]
    return with_ranges(table, column, numbers, days, empty).without({*found} - {column})


def _parts_each(table: Table, wholes: list[int], column: int, times: int) -> bool:
    """Hours worked in a day do not part that day, nor does the number of a tariff's period part its hour."""
    keys = list(zip(*map(table.cells, wholes), strict=True))
    return len({*zip(keys, table.cells(column), strict=True)}) > times * len({*keys})


def _numbered(table: Table, pattern: str) -> list[int]:
    headed = (n for n, text in enumerate(table.headings) if says(text, pattern) and not unit_of(text))
    small = (n for n in headed if (sample := table.sample(n)) and all(_number(cell) >= 0 for cell in sample[:-1]))
    # A column that says 15 in every row gives a length, and numbers nothing.
    return [n for n in small if len(set(_numbers(table, n)) - {-1}) > 1]


def _number(cell: str) -> int:
    """-1 if it is not the number of an interval."""
    match = re.fullmatch(r"[HhQq]?(100|0?\d?\d)(?:[.,]0)?", cell, re.ASCII)
    return int(match[1]) if match else -1


def _numbers(table: Table, column: int) -> list[int]:
    return [_number(cell) for cell in table.cells(column)]


def _length_s(table: Table, highest: int, answers: Answers) -> int:
    if answers.minutes in (15, 30, 60):
        return answers.minutes * 60
    if highest > 50:
        return QUARTER_S
    if not (length_s := length_s_of(highest)):
        text = _("Too few rows show how long an interval is. How long is it?")
        table.ask("minutes", text, {"15": _("A quarter-hour"), "30": _("Half an hour"), "60": _("An hour")})
    return length_s or QUARTER_S


def _may_be_clock_times(heading: str, numbers: list[int], days: list[Day], answers: Answers) -> bool:
    """Hours 8 to 17 may as well start at 08:00 as at 07:00. Reaching a day's last hour, with no 0, settles it."""
    highest = [(day, max(numbers[row] for row in day.rows)) for day in days]
    if max(numbers) > DAY_S // HOUR_S:
        return False
    if answers.stamps == "start" or says(heading, START) or any(day.follows_clock(last) for day, last in highest):
        return True
    return (
        says(heading, HOUR + "|time|orario") and not answers.stamps and all(last < day.count for day, last in highest)
    )
