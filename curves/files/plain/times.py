"""The columns of a table that give times, read as its clock showed them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.dates import ORDERS
from curves.files.plain.headings import END, START, UTC, says, unit_of
from curves.files.plain.ranges import is_range, range_of
from curves.files.plain.stamps import DAY_S, clock_of, day_number, has_date, split_stamp
from curves.files.plain.table import Table
from curves.rules.clock import Ints, Mask

NO_OFFSET = -DAY_S


@dataclass(frozen=True)
class Stamps:
    """A time in each row, as text."""

    column: int
    heading: str
    dates: list[str]
    clocks: list[str]


@dataclass(frozen=True)
class Times:
    """A time in each row. Where `valid` is false the values mean nothing."""

    column: int
    heading: str
    valid: Mask
    day: Ints
    clock_s: Ints
    offset_s: Ints


def time_columns(table: Table) -> tuple[list[Stamps], set[int]]:
    """The one time of each row, or its start and its end; and every column that is about time."""
    dated = _dated(table)
    timed = [n for n in range(len(table.headings)) if n not in dated and _holds_clocks(table, n, dated)]
    found = [_stamps(table, column, dated, timed) for column in sorted(dated + timed)] if dated else []
    found = _without_window(table, [each for each in found if each])
    ranges = (each for each in found if len(each) > 1)
    return next(ranges, None) or _chosen([each[0] for each in found]), {*dated, *timed}


def day_column(table: Table) -> int | None:
    """The column of dates, in a table whose rows give no time of day."""
    dated = _dated(table)
    days = [n for n in dated if _only_midnights(split_stamp(cell)[1] for cell in table.sample(n))]
    timed = (n for n in range(len(table.headings)) if n not in dated and _mostly(table.sample(n), _is_clock))
    if not days or days[0] != dated[0] or list(timed):
        return None
    return max(days, key=lambda n: len(set(table.sample(n))))


def _dated(table: Table) -> list[int]:
    return [n for n, text in enumerate(table.headings) if _mostly(table.sample(n), has_date) and not unit_of(text)]


def _stamps(table: Table, column: int, dated: list[int], timed: list[int]) -> list[Stamps]:
    """The column's times, or its starts and its ends. None for a column of bare dates."""
    heading, cells, ends = table.headings[column], table.cells(column), None
    if _mostly(table.sample(column), is_range):
        ranges = [range_of(cell) or (cell, "?") for cell in cells]
        cells, ends = [start for start, _end in ranges], [split_stamp(end) for _start, end in ranges]
    if column in timed:
        days = max((n for n in dated if n < column), default=dated[0])
        dates, clocks = [split_stamp(cell)[0] for cell in table.cells(days)], [cell or "?" for cell in cells]
        heading = heading if says(heading, f"{START}|{END}") else f"{table.headings[days]} {heading}"
    else:
        parts = [split_stamp(cell) for cell in cells]
        dates, clocks = [part[0] for part in parts], [part[1] for part in parts]
        # A spreadsheet may add midnight to every cell of a column of dates.
        if not any(clocks) or (timed and _only_midnights(clocks)):
            return []
    starts = Stamps(column, heading, dates, clocks)
    if not ends:
        return [starts]
    whole = [end if end[1] else (date, end[0]) for date, end in zip(dates, ends, strict=True)]
    return [starts, Stamps(column, heading, [end[0] for end in whole], [end[1] for end in whole])]


def _without_window(table: Table, found: list[list[Stamps]]) -> list[list[Stamps]]:
    """A query repeats the start and the end of what it asked for in every row, beside the row's own time."""
    if "_time" in table.headings:
        found = [each for each in found if table.headings[each[0].column] not in ("_start", "_stop")]
    return [each for each in found if len({*each[0].dates}) > 1 or len({*each[0].clocks}) > 1] or found


def _only_midnights(clocks: Iterable[str]) -> bool:
    return all((clock_of(text or "0") or (1,))[0] == 0 for text in set(clocks))


def _mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    return bool(cells) and 2 * sum(bool(test(cell)) for cell in cells) >= len(cells)


def _is_clock(cell: str) -> bool:
    return (":" in cell and bool(clock_of(cell))) or is_range(cell)


def _holds_clocks(table: Table, column: int, dated: list[int]) -> bool:
    """12.15 and 12 could as well be values, so they need a heading, or the place after the date and two digits."""
    heading, sample = table.headings[column], table.sample(column)
    if unit_of(heading) or not _mostly(sample, lambda cell: clock_of(cell) or is_range(cell)):
        return False
    if _mostly(sample, _is_clock):
        return True
    if any(split_stamp(cell)[1].strip("0:.") for n in dated for cell in table.sample(n)):
        return False
    follows_date = column - 1 in dated and all(re.fullmatch(r"\d\d\.\d[05](\.00)?", cell) for cell in sample)
    return follows_date or says(heading, f"ora|ore|orario|time|hour|stunde|zeit|uhrzeit|{START}|{END}")


def _chosen(found: list[Stamps]) -> list[Stamps]:
    starts = [each for each in found if says(each.heading, START)]
    ends = [each for each in found if says(each.heading, END) and each not in starts]
    if starts and ends:
        return [starts[0], ends[0]]

    def certainty(stamps: Stamps) -> tuple[bool, bool]:
        has_offset = any(clock and clock[1] is not None for clock in map(clock_of, stamps.clocks[:10]))
        return has_offset or says(stamps.heading, UTC), says(stamps.heading, f"{START}|{END}")

    return [max(found, key=certainty)] if found else []


def date_order(table: Table, stamps: Stamps, answers: Answers) -> str:
    if answers.dates:
        return answers.dates
    texts = list(dict.fromkeys(stamps.dates))
    dmy, mdy = ([day_number(text, order) for text in texts] for order in ORDERS)
    if dmy == mdy:
        return "dmy"
    if dmy.count(None) != mdy.count(None):
        return "dmy" if dmy.count(None) < mdy.count(None) else "mdy"
    if _are_consecutive(dmy) != _are_consecutive(mdy):
        return "dmy" if _are_consecutive(dmy) else "mdy"
    example = next(text for text, one, other in zip(texts, dmy, mdy, strict=True) if one != other)
    text = _("In %(date)s, does the day or the month come first?") % {"date": example}
    table.ask("dates", text, {"dmy": _("The day comes first"), "mdy": _("The month comes first")})
    return "dmy"


def ask_for_zone_in_title(table: Table, times: Times, answers: Answers) -> None:
    """A title that names UTC may speak of the rows, or only of when the file was made."""
    if answers.timezone or says(times.heading, UTC) or (times.offset_s[times.valid] != NO_OFFSET).all():
        return
    if title := next((text for text in table.titles if says(text, UTC)), None):
        question = _("The title says “%(title)s”. On which clock are the rows?") % {"title": title[:80]}
        table.ask("timezone", question, {"UTC": "UTC", "Etc/GMT-1": "UTC+1", "Europe/Rome": _("Italian time")})


def _are_consecutive(days: list[int | None]) -> bool:
    return all(later - day == 1 for day, later in pairwise(sorted({day for day in days if day is not None})))


def read_times(table: Table, stamps: Stamps, order: str) -> Times:
    days = [day_number(text, order) for text in stamps.dates]
    clocks = [clock_of(text or "0") for text in stamps.clocks]
    valid = np.array([day is not None and clock is not None for day, clock in zip(days, clocks, strict=True)])
    for row in np.flatnonzero(~valid).tolist():
        text = f"{stamps.dates[row]} {stamps.clocks[row].strip('?')}".strip()[:60]
        cause = _("“%(text)s” is not a date and time. Write it as 2026-01-31 08:15.") % {"text": text}
        table.fault(row, stamps.column, cause)
    # A spreadsheet drops the time of every midnight or of none, so beside a written one a bare date is something else.
    if any(text and clock and clock[0] % DAY_S == 0 for text, clock in zip(stamps.clocks, clocks, strict=True)):
        for row in (row for row, text in enumerate(stamps.clocks) if not text and valid[row]):
            table.fault(row, stamps.column, _("This row has a date but no time. If it is a day's total, remove it."))
    distinct = sorted({day for day in days if day is not None})
    if len(distinct) > 1 and not re.search(r"\d{4}", stamps.dates[0]) and np.median(np.diff(distinct)) >= 365:
        table.fault(0, stamps.column, _("The year seems to come first. Write it with four digits."))
    return Times(
        stamps.column,
        stamps.heading,
        valid,
        np.array([day or 0 for day in days]),
        np.array([clock[0] if clock else 0 for clock in clocks]),
        np.array([NO_OFFSET if not clock or clock[1] is None else clock[1] for clock in clocks]),
    )
