"""From the rows of a register to the energy of each quarter-hour or hour."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np
from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.plain.headings import says
from curves.files.plain.instants import instants, oldest_first, zone_of
from curves.files.plain.intervals import lengths_s
from curves.files.plain.quality import UNUSABLE
from curves.files.plain.registers.signs import TODAY
from curves.files.plain.registers.stretches import Look, stretches_of
from curves.files.plain.series import Measure
from curves.files.plain.table import Table
from curves.files.plain.timeline import Timeline, timeline
from curves.files.plain.times import Times
from curves.rules.clock import HOUR_S, QUARTER_S, Ints, Mask
from curves.rules.readings import NO_VALUE, Quality, Readings

MOST_DRIFT_S = 60
"""A logger that reads the meter this near to a quarter-hour means that quarter-hour."""


@dataclass(frozen=True, slots=True)
class Rise:
    wh: int
    estimated: bool


def register_line(
    table: Table, times: list[Times], rows: Ints, blank: Mask, answers: Answers, *, at_end: bool
) -> Timeline:
    """Each row's register was read as its interval ended. Here that is its start, and it has no length."""
    if len(times) > 1:
        line = timeline(table, times, rows, blank, answers, at_end=at_end)
        return Timeline(line.rows, line.start_s + line.length_s, np.zeros_like(line.rows))
    first = times[0]
    rows, second = instants(table, first, oldest_first(first, rows), zone_of(first, answers), blank, at_end=at_end)
    order = np.argsort(second, kind="stable")
    rows, second = rows[order], _without_drift(second[order])
    if not at_end and len(rows):
        distinct, which = np.unique(second, return_inverse=True)
        length_s, doubtful = lengths_s(distinct)
        second = second + np.where(doubtful, _usual_step_s(distinct), length_s)[which]
    return Timeline(rows, second, np.zeros_like(rows))


def register_readings(
    table: Table, line: Timeline, quality: Ints, energy: Measure, reactive: dict[str, Measure], zone: ZoneInfo
) -> Readings:
    if energy.unit.is_power:
        cause = _("A running total is of energy, not of power. Check the column and its unit.")
        table.fault(0, energy.column, cause)
    rises = _rises(table, line, quality, energy, zone)
    spans = sorted(rises)
    others = {
        name: _rises(table, line, quality, measure, zone)
        for name, measure in reactive.items()
        if not measure.unit.is_power
    }
    return Readings.of(
        np.array([start_s // QUARTER_S for start_s, _length_s in spans], np.int64),
        np.array([rises[span].wh for span in spans], np.int64),
        quality=np.where([rises[span].estimated for span in spans], Quality.ESTIMATED, Quality.MEASURED),
        by_hour=np.array([length_s == HOUR_S for _start_s, length_s in spans], bool),
        **{
            name: np.array([other[span].wh if span in other else NO_VALUE for span in spans], np.int64)
            for name, other in others.items()
        },
    )


def _usual_step_s(second: Ints) -> int:
    steps = np.diff(np.unique(second))
    return int(np.sort(steps)[(len(steps) - 1) // 2]) if len(steps) else QUARTER_S


def _without_drift(second: Ints) -> Ints:
    nearest = (second + QUARTER_S // 2) // QUARTER_S * QUARTER_S
    near = abs(second - nearest) <= min(MOST_DRIFT_S, _usual_step_s(second) // 10)
    # Of several times near one quarter-hour, none is moved onto another.
    _distinct, firsts = np.unique(second[near], return_index=True)
    marks, counts = np.unique(nearest[near][firsts], return_counts=True)
    return np.where(near & np.isin(nearest, marks[counts == 1]), nearest, second)


def _looks(table: Table, line: Timeline, quality: Ints, measure: Measure) -> list[Look]:
    looks: dict[int, Look] = {}
    for row, second in zip(line.rows.tolist(), line.start_s.tolist(), strict=True):
        if (number := measure.numbers[row]) is None or quality[row] == UNUSABLE:
            continue
        # Rounding the total, and not each rise, keeps the sum exact.
        look = Look(second, int(number * measure.unit.scale + Decimal("0.5")), row, quality[row] == Quality.ESTIMATED)
        earlier = looks.setdefault(second, look)
        if earlier.wh != look.wh:
            cause = _("Line %(line)s has another value for this time. Remove the wrong one.")
            table.fault(row, measure.column, cause % {"line": table.lines[earlier.row]})
    return sorted(looks.values(), key=lambda look: look.second)


def _rises(
    table: Table, line: Timeline, quality: Ints, measure: Measure, zone: ZoneInfo
) -> dict[tuple[int, int], Rise]:
    """By start and length. An hour is given only where none of its quarter-hours is known."""
    if len(looks := _looks(table, line, quality, measure)) <= 1:
        return {}
    stretches, doubted = stretches_of(looks, zone, daily=says(table.headings[measure.column], TODAY))
    if doubted:
        text = _("The running total in “%(column)s” falls or jumps here, which leaves a gap. Such rows: %(count)s.")
        table.warn(doubted[0].row, text % {"column": table.names[measure.column], "count": len(doubted)})
    step_s = _usual_step_s(line.start_s)
    is_uneven = HOUR_S % step_s != 0 or np.median(line.start_s % step_s) != 0
    rises: dict[tuple[int, int], Rise] = {}
    for stretch in stretches:
        marks = {look.second: look for look in stretch if look.second % QUARTER_S == 0}
        marks |= _between(stretch, step_s) if is_uneven else {}
        for start_s, start in marks.items():
            is_split = any(
                start_s + n in marks and start_s + n + QUARTER_S in marks for n in range(0, HOUR_S, QUARTER_S)
            )
            length_s = QUARTER_S if is_split or start_s % HOUR_S else HOUR_S
            if end := marks.get(start_s + length_s):
                rises[start_s, length_s] = Rise(end.wh - start.wh, start.estimated or end.estimated)
    if is_uneven and any(rise.estimated for rise in rises.values()):
        text = _("The meter was not read on the quarter-hour. Each rise is spread over its time, as an estimate.")
        table.warn(looks[0].row, text)
    return rises


def _between(stretch: list[Look], step_s: int) -> dict[int, Look]:
    """What the register showed at the round times between its looks, unless rows are missing there."""
    span_s = QUARTER_S if step_s < 1.5 * QUARTER_S else HOUR_S
    marks = {}
    for before, after in pairwise(stretch):
        apart_s = after.second - before.second
        if apart_s > 1.5 * span_s:
            continue
        estimated = apart_s > MOST_DRIFT_S or before.estimated or after.estimated
        for second in range(before.second - before.second % span_s + span_s, after.second, span_s):
            wh = before.wh + (after.wh - before.wh) * (second - before.second) // apart_s
            marks[second] = Look(second, wh, after.row, estimated)
    return marks
