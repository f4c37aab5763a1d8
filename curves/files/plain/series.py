"""From rows with an interval and a value to readings or prices."""

from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
from django.utils.translation import gettext as _

from curves.files.contents import Price
from curves.files.plain.headings import Unit
from curves.files.plain.quality import SHARE_OF_HOUR, UNUSABLE
from curves.files.plain.table import Table
from curves.files.plain.timeline import Timeline
from curves.files.plain.values import Numbers
from curves.rules.clock import HOUR_S, QUARTER_S, Ints
from curves.rules.readings import MAX_QUARTER_WH, NO_VALUE, Quality, Readings


@dataclass(frozen=True)
class Measure:
    column: int
    numbers: Numbers
    unit: Unit


def without_repeats(table: Table, line: Timeline, column: int, numbers: Numbers, quality: Ints) -> Timeline:
    """The rows that have a value, each time once. Rows that overlap and disagree are at fault."""
    kept: list[int] = []
    last_row, last_start_s, last_end_s = -1, 0, 0
    intervals = zip(line.rows.tolist(), line.start_s.tolist(), (line.start_s + line.length_s).tolist(), strict=True)
    for place, (row, start_s, end_s) in enumerate(intervals):
        if numbers[row] is None or quality[row] == UNUSABLE:
            continue
        if not kept or start_s >= last_end_s:
            kept.append(place)
            last_row, last_start_s, last_end_s = row, start_s, end_s
        elif (start_s, end_s, numbers[row]) != (last_start_s, last_end_s, numbers[last_row]):
            cause = _("Line %(line)s has another value for this time. Remove the wrong one.")
            table.fault(row, column, cause % {"line": table.lines[last_row]})
        elif quality[row] == Quality.MEASURED:
            kept[-1] = place
    return Timeline(line.rows[kept], line.start_s[kept], line.length_s[kept])


def prices_of(table: Table, line: Timeline, column: int, numbers: Numbers) -> list[Price]:
    prices = []
    for row, start_s, length_s in zip(line.rows.tolist(), line.start_s.tolist(), line.length_s.tolist(), strict=True):
        if length_s not in (QUARTER_S, HOUR_S):
            table.fault(row, column, _("A price must be for a quarter-hour or for an hour."))
        elif (price := numbers[row]) is not None:
            prices.append(Price(start_s // QUARTER_S, 4 if length_s == HOUR_S else 1, price))
    return prices


def readings_of(table: Table, line: Timeline, quality: Ints, energy: Measure, reactive: dict[str, Measure]) -> Readings:
    """Shorter intervals are summed into quarter-hours, or into hours if they straddle those. `line` has a row."""
    span_s = np.where(QUARTER_S % line.length_s == 0, QUARTER_S, HOUR_S)
    start_s = line.start_s - line.start_s % span_s
    firsts = np.flatnonzero(np.diff(start_s, prepend=start_s[0] - 1) | np.diff(span_s, prepend=0))
    whole = np.add.reduceat(line.length_s, firsts) == span_s[firsts]
    if not whole.all():
        text = _("Intervals measured only in part are left as gaps: %(count)s, from this one on.")
        table.warn(line.rows[firsts[~whole][0]], text % {"count": (~whole).sum()})
    marks = quality[line.rows]
    estimated = np.logical_or.reduceat(marks == Quality.ESTIMATED, firsts)
    readings = Readings.of(
        start_s[firsts][whole] // QUARTER_S,
        _sums_wh(table, line, firsts, energy)[whole],
        quality=np.where(estimated, Quality.ESTIMATED, Quality.MEASURED)[whole],
        by_hour=span_s[firsts][whole] == HOUR_S,
        **{name: _sums_wh(table, line, firsts, measure)[whole] for name, measure in reactive.items()},
    )
    shares = np.isin(readings.quarter, start_s[marks == SHARE_OF_HOUR] // QUARTER_S)
    return replace(readings, by_hour=readings.by_hour | shares)


def _sums_wh(table: Table, line: Timeline, firsts: Ints, measure: Measure) -> Ints:
    """Rounded once, half up, after summing. `NO_VALUE` where a part is missing or negative."""
    numbers = [measure.numbers[row] for row in line.rows.tolist()]
    seconds = line.length_s.tolist() if measure.unit.is_power else [HOUR_S] * len(numbers)
    parts = [(number or Decimal()) * length for number, length in zip(numbers, seconds, strict=True)]
    totals = np.add.reduceat(np.array(parts, object), firsts)
    sums = [int(total * measure.unit.scale + HOUR_S // 2) // HOUR_S for total in totals]
    for place in (place for place, total in enumerate(sums) if total > MAX_QUARTER_WH):
        table.fault(line.rows[firsts[place]], measure.column, _("This value is too large. Check it, and the unit."))
    lacking = np.logical_or.reduceat(np.array([number is None or number < 0 for number in numbers]), firsts)
    return np.where(lacking, NO_VALUE, np.array(sums, object).clip(0, MAX_QUARTER_WH).astype(np.int64))
