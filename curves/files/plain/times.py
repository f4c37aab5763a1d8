"""The columns of a table that give times, read as its clock showed them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.dates import ORDERS
from curves.files.plain.headings import END, START, UTC, says, unit_of
from curves.files.plain.stamps import DAY_S, RANGE, clock_of, day_number, has_date, split_stamp
from curves.files.plain.table import Table
from curves.rules.clock import HOUR_S, Ints, Mask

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
    found: list[Stamps] = []
    columns = range(len(table.headings))
    dated = [n for n in columns if _mostly(table.sample(n), has_date) and not unit_of(table.headings[n])]
    timed = [n for n in columns if n not in dated and _holds_clocks(table, n, dated)]
    for column in sorted(dated + timed) if dated else ():
        heading, cells = table.headings[column], table.cells(column)
        ends = None
        if _mostly(table.sample(column), _is_range):
            ranges = [RANGE.fullmatch(cell) for cell in cells]
            cells = [match[1] if match else cell for match, cell in zip(ranges, cells, strict=True)]
            ends = [match[2] if match else "?" for match in ranges]
        if column in timed:
            day_column = max((n for n in dated if n < column), default=dated[0])
            dates, clocks = [split_stamp(cell)[0] for cell in table.cells(day_column)], [cell or "?" for cell in cells]
            heading = heading if says(heading, f"{START}|{END}") else f"{table.headings[day_column]} {heading}"
        else:
            parts = [split_stamp(cell) for cell in cells]
            dates, clocks = [part[0] for part in parts], [part[1] for part in parts]
            # A spreadsheet may add midnight to every cell of a column of dates.
            only_midnights = all((clock_of(text or "0") or (1,))[0] == 0 for text in set(clocks))
            if not any(clocks) or (timed and only_midnights):
                continue
        if ends:
            return [Stamps(column, heading, dates, clocks), Stamps(column, heading, dates, ends)], {*dated, *timed}
        found.append(Stamps(column, heading, dates, clocks))
    return _chosen(found), {*dated, *timed}


def _mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    return bool(cells) and 2 * sum(bool(test(cell)) for cell in cells) >= len(cells)


def _is_range(cell: str) -> bool:
    match = RANGE.fullmatch(cell)
    start, end = (clock_of(match[1].split()[-1]), clock_of(match[2])) if match else (None, None)
    return bool(start and end and 0 < (end[0] - start[0]) % DAY_S <= HOUR_S)


def _holds_clocks(table: Table, column: int, dated: list[int]) -> bool:
    """12.15 and 12 could as well be values, so they need a heading, or the place after the date and two digits."""
    heading, sample = table.headings[column], table.sample(column)
    if unit_of(heading) or not _mostly(sample, lambda cell: clock_of(cell) or _is_range(cell)):
        return False
    if _mostly(sample, lambda cell: ":" in cell or _is_range(cell)):
        return True
    if any(split_stamp(cell)[1].strip("0:.") for n in dated for cell in table.sample(n)):
        return False
    follows_date = column - 1 in dated and all(re.fullmatch(r"\d\d\.\d[05](\.00)?", cell) for cell in sample)
    return follows_date or says(heading, f"ora|ore|orario|time|hour|{START}|{END}")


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
