"""A row a day, with a column for each hour or quarter-hour."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.numbers import is_number
from curves.files.plain.headings import POINT, REACTIVE_UNITS, TOTAL, says, unit_of
from curves.files.plain.ranges import is_range
from curves.files.plain.shapes.slots import Day, clock_text, days_of, length_s_of, range_text, with_ranges
from curves.files.plain.stamps import DAY_S, clock_of
from curves.files.plain.table import Table
from curves.files.plain.times import day_column
from curves.files.plain.values import NOTHING

FEWEST_CLOCKS = 4
UNIT = re.compile(r"[\s_]*[(\[]?(?<![a-z])[km]?(?:w|var)h?(?![a-z])[)\]]?[\s_]*", re.IGNORECASE)
# Other words before a number, as in "Line 1" to "Line 24", name things and not times.
COUNTED = (
    "h|he|hr|hour|hour ending|or[ae]|stunde|q|qh|quart[a-z]+|p|period[oe]?|interval(?:lo)?|slot|ea?|valore|value|wert"
)
NUMBERED = re.compile(rf"({COUNTED}|)[ _.]?(\d{{1,3}})[.°ª]? ?({COUNTED}|)", re.IGNORECASE)
WORD_FOR_HOUR = re.compile(r"^(?:or[ae]|h|hour)\s*|\s*(?:uhr|h)$", re.IGNORECASE)


def with_a_row_an_interval(table: Table, answers: Answers) -> Table:
    if len(table.headings) <= FEWEST_CLOCKS or (dated := day_column(table)) is None:
        return table
    labels = {n: UNIT.sub(" ", text).strip() for n, text in enumerate(table.headings) if n != dated}
    labels = {n: text for n, text in labels.items() if not unit_of(table.headings[n], REACTIVE_UNITS)}
    if clocks := _clocks(labels, answers):
        return _unfolded(table, dated, clocks)
    if not (numbers := _numbers(labels)) or not (length_s := length_s_of(len(numbers))):
        return table
    long = _unfolded(table, dated, {n: str(number) for n, number in numbers.items()})
    days = days_of(long, 0, 1, length_s, answers)
    empty = [cell.lower() in NOTHING or not cell.strip("0.,") for cell in long.cells(2)]
    counted = [int(cell) for cell in long.cells(1)]
    for day in days:
        _settle_repeated_hour(long, day, counted, empty, answers)
    return with_ranges(long, 1, counted, days, empty)


def _settle_repeated_hour(table: Table, day: Day, numbers: list[int], empty: list[bool], answers: Answers) -> None:
    """Column 25 is the day's last hour in some files, and in others a spare one for the hour that repeats."""
    extra = [row for row in day.rows if DAY_S // day.length_s < numbers[row] <= day.count]
    if all(table.rows[row][2].lower() in NOTHING for row in extra):
        return
    for row in extra:
        empty[row] = False
    if answers.repeat == "last":
        for row in day.rows:
            numbers[row] = day.with_last_hour_repeated(numbers[row])
    elif not answers.repeat:
        text = _(
            "The clock goes back on this day, and its columns were read in order of time. "
            "If the last ones hold the hour that repeats, say so (--repeat last)."
        )
        table.warn(day.rows[0], text)


def _clocks(labels: dict[int, str], answers: Answers) -> dict[int, str]:
    """By column. Times that run through a whole day show by themselves whether they are starts or ends."""
    labels = {n: WORD_FOR_HOUR.sub("", text) for n, text in labels.items()}
    if sum(map(is_range, labels.values())) >= FEWEST_CLOCKS:
        return {n: text for n, text in labels.items() if text[:1].isdigit()}
    seconds = {
        n: clock[0] for n, text in labels.items() if re.search(r"[:.m]", text.lower()) and (clock := clock_of(text))
    }
    if len(seconds) < FEWEST_CLOCKS:
        return {}
    first, *_between, last = seconds
    seconds[last] = seconds[last] or DAY_S
    step = Counter(later - each for each, later in pairwise(seconds.values())).most_common(1)[0][0]
    marks = {(0, DAY_S - step): "start", (step, DAY_S): "end"}.get((seconds[first], seconds[last]))
    if not marks or answers.stamps not in (None, marks):
        return {n: clock_text(second) for n, second in seconds.items()}
    return {n: range_text(second - step * (marks == "end"), step) for n, second in seconds.items()}


def _numbers(labels: dict[int, str]) -> dict[int, int]:
    """By column, from 1, if just one run of headings counts a day's intervals: 1, 2, 3 or H00, H01, H02."""
    runs: dict[tuple[str, str], dict[int, int]] = defaultdict(dict)
    for column, text in labels.items():
        if match := NUMBERED.fullmatch(text):
            runs[match[1], match[3]][column] = int(match[2])
    found = [run for run in runs.values() if length_s_of(len(run))]
    if len(found) != 1 or (numbers := list(found[0].values())) not in _counts(len(found[0])):
        return {}
    return {column: number + 1 - numbers[0] for column, number in found[0].items()}


def _counts(length: int) -> tuple[list[int], list[int]]:
    return list(range(length)), list(range(1, length + 1))


def _unfolded(table: Table, dated: int, times: dict[int, str]) -> Table:
    """The date, the time, the value, and the columns that describe the day's row."""
    kept = [n for n in range(len(table.headings)) if n != dated and n not in times and _describes(table, n)]
    # October's repeated hour may have columns of its own, which are empty on other days.
    repeated = {text for text, count in Counter(times.values()).items() if count > 1}
    rows = (
        (line, [row[dated], text, row[column], *(row[n] for n in kept)])
        for line, row in zip(table.lines, table.rows, strict=True)
        for column, text in times.items()
        if row[column] or text not in repeated
    )
    headings = [table.headings[dated], "time", _value_heading(table, times), *(table.headings[n] for n in kept)]
    return table.reshaped(headings, rows)


def _describes(table: Table, column: int) -> bool:
    heading = table.headings[column]
    return says(heading, POINT) or not (says(heading, TOTAL) or any(map(is_number, table.sample(column))))


def _value_heading(table: Table, columns: Iterable[int]) -> str:
    """With the unit, if the headings or a column of units name one."""
    stated = (cell for n, first in enumerate(table.rows[0]) if UNIT.fullmatch(first) for cell in set(table.cells(n)))
    units = {unit.name for text in (*(table.headings[n] for n in columns), *stated) if (unit := unit_of(text))}
    return " ".join(["value", *sorted(units)])
