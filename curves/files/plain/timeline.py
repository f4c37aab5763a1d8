"""The interval of real time that each row of a table is about."""

from dataclasses import dataclass
from zoneinfo import ZoneInfo

import numpy as np
from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.plain.headings import END, MINUTES, START, says
from curves.files.plain.instants import instants, midnight_closes_its_day, offset_s, oldest_first, zone_of
from curves.files.plain.intervals import lengths_s
from curves.files.plain.stamps import DAY_S
from curves.files.plain.table import Table
from curves.files.plain.times import NO_OFFSET, Times
from curves.rules.clock import HOUR_S, Ints, Mask


@dataclass(frozen=True)
class Timeline:
    """In order of time, and of the file where times are equal."""

    rows: Ints
    start_s: Ints
    length_s: Ints


def stamps_mark_ends(table: Table, times: list[Times], groups: list[Ints], answers: Answers) -> bool:
    first = times[0]
    if len(times) > 1:
        return False
    if answers.stamps:
        return answers.stamps == "end"
    if says(first.heading, START) != says(first.heading, END):
        return says(first.heading, END)
    if (first.clock_s == DAY_S).any() and not (first.clock_s == 0).any():
        return True
    if any(midnight_closes_its_day(first, oldest_first(first, rows)) for rows in groups):
        return True
    choices = {"start": _("08:15 is when the interval starts"), "end": _("08:15 is when the interval ends")}
    table.ask("stamps", _("Does each time mark the start or the end of its interval?"), choices)
    # Either will do to find the other questions, and this one allows more around a change of the clock.
    return True


def timeline(table: Table, times: list[Times], rows: Ints, blank: Mask, answers: Answers, *, at_end: bool) -> Timeline:
    first, zone = times[0], zone_of(times[0], answers)
    rows, second = instants(table, first, oldest_first(first, rows), zone, blank, at_end=at_end)
    if not len(rows):
        return Timeline(rows, second, second)
    stated_s = _between(times[0], times[1], rows, second, zone) if len(times) > 1 else _stated_s(table, rows)
    length_s = np.where(stated_s != 0, stated_s, _judged_s(table, second, stated_s == 0, answers, at_end=at_end))
    start_s = second - length_s * at_end
    divisor = length_s.clip(1)
    fits = (length_s > 0) & (HOUR_S % divisor == 0) & (start_s % divisor == 0)
    for row in rows[~fits].tolist():
        cause = _("This is not a quarter-hour, an hour or an even part of one. Check the time, and the one beside it.")
        table.fault(row, first.column, cause)
    order = np.lexsort((rows, start_s))
    order = order[fits[order]]
    return Timeline(rows[order], start_s[order], length_s[order])


def _between(starts: Times, ends: Times, rows: Ints, second: Ints, zone: ZoneInfo) -> Ints:
    length_s = ends.clock_s[rows] - starts.clock_s[rows] + (ends.day[rows] - starts.day[rows]) * DAY_S
    has_offsets = (starts.offset_s[rows] != NO_OFFSET) & (ends.offset_s[rows] != NO_OFFSET)
    length_s -= (ends.offset_s[rows] - starts.offset_s[rows]) * has_offsets
    # An end at midnight may carry the date of the start, and one at 08:14 means up to 08:15.
    length_s += DAY_S * ((ends.clock_s[rows] == 0) & (length_s < -HOUR_S))
    length_s += 60 * (length_s % 900 == 840)
    for n in np.flatnonzero(~has_offsets & ((length_s <= 0) | (length_s > HOUR_S))).tolist():
        length_s[n] -= offset_s(int(second[n]) + HOUR_S, zone) - offset_s(int(second[n]), zone)
    return np.where(length_s == 0, -1, length_s)


def _stated_s(table: Table, rows: Ints) -> Ints:
    """0 where a column of minutes does not say, and -1 where it makes no sense."""
    if (column := table.headed(MINUTES)) is None:
        return np.zeros(len(rows), np.int64)
    known_s = {"": 0} | {str(minutes): 60 * minutes for minutes in range(1, 61)}
    return np.array([known_s.get(table.rows[row][column], -1) for row in rows.tolist()])


def _judged_s(table: Table, second: Ints, wanted: Mask, answers: Answers, *, at_end: bool) -> Ints:
    # With time running backwards, ends are starts.
    distinct, which = np.unique(-second if at_end else second, return_inverse=True)
    length_s, doubtful = lengths_s(distinct)
    length_s, doubtful = length_s[which], doubtful[which]
    if answers.minutes:
        return np.where(doubtful, answers.minutes * 60, length_s)
    if (doubtful & wanted).any():
        longer = {"30": _("Half an hour")} if (second[doubtful] % HOUR_S).any() else {"60": _("An hour")}
        text = _("Too few rows show how long an interval is. How long is it?")
        table.ask("minutes", text, {"15": _("A quarter-hour"), **longer})
    return length_s
