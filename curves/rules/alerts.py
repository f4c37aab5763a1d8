"""When a meter counts as silent, and when two sources disagree."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np

from curves.rules.clock import HOUR_S, ROME, Period
from curves.rules.readings import Record, Source, resolve

SHORTEST_SILENCE = timedelta(hours=3)
REPORTING_DAYS = 5
"""A meter reports normally if it was heard on this many of the seven days up to its last report."""
DISAGREEMENT_PERCENT = 2
DISAGREEMENT_WH = 10_000

_DAY_H = 24


@dataclass(frozen=True)
class Pulse:
    heard_at: datetime
    silent_at: datetime | None
    """When it counts as silent unless it reports again. None if it does not normally report."""


@dataclass(frozen=True)
class Disagreement:
    """The totals of the hours of one day that both sources measured."""

    day: date
    telemetry_wh: int
    distributor_wh: int


def pulse_of(record: Record) -> Pulse | None:
    """A meter may pause for twice its usual interval, so one that reports nightly is not silent every morning."""
    arrivals_s = record.available_s[(record.source == Source.TELEMETRY) & (record.batch_id == 0)]
    if not len(arrivals_s):
        return None
    heard_at = datetime.fromtimestamp(int(arrivals_s.max()), ROME)
    hours_before = np.unique(arrivals_s.max() // HOUR_S - arrivals_s // HOUR_S)
    hours_before = hours_before[hours_before < 7 * _DAY_H]
    if len(np.unique(hours_before // _DAY_H)) < REPORTING_DAYS:
        return Pulse(heard_at, None)
    pause = max(SHORTEST_SILENCE, timedelta(hours=2 * float(np.median(np.diff(hours_before)))))
    return Pulse(heard_at, datetime.fromtimestamp(heard_at.timestamp() + pause.total_seconds(), ROME))


def disagreements(record: Record, period: Period) -> list[Disagreement]:
    """The days on which telemetry is off the distributor's total by more than both thresholds."""
    telemetry, distributor = (
        resolve(record[record.source == source], period) for source in (Source.TELEMETRY, Source.DISTRIBUTOR)
    )
    both = telemetry.hourly_complete & distributor.hourly_complete
    both &= ~(telemetry.hourly_estimated | distributor.hourly_estimated)
    day_starts = np.flatnonzero(period.week_slots() % _DAY_H == 0)
    ours, theirs = (np.add.reduceat(each.hourly_wh * both, day_starts) for each in (telemetry, distributor))
    apart_wh = np.abs(ours - theirs)
    beyond = (apart_wh > DISAGREEMENT_WH) & (100 * apart_wh > DISAGREEMENT_PERCENT * theirs)
    days = period.days()
    return [Disagreement(days[index], int(ours[index]), int(theirs[index])) for index in np.flatnonzero(beyond)]
