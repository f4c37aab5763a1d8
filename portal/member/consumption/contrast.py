"""One period against another, like for like."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from curves.rules.clock import Ints, Period
from curves.rules.readings import Series
from portal.ui.hourly_chart import day_starts, drawn_kwh


@dataclass(frozen=True)
class Contrast:
    energy_wh: int
    other_wh: int
    shared_hours: int | None
    """None when both periods are whole. Otherwise the energies cover only this many hours, read in both."""

    @property
    def change_percent(self) -> Decimal | None:
        return Decimal(100 * (self.energy_wh - self.other_wh)) / self.other_wh if self.other_wh else None


def contrast(series: Series, other: Series) -> Contrast:
    if series.hourly_complete.all() and other.hourly_complete.all():
        return Contrast(int(series.hourly_wh.sum()), int(other.hourly_wh.sum()), None)
    hours, other_hours = _matching_hours(series.period, other.period)
    read = series.hourly_complete[hours] & other.hourly_complete[other_hours]
    energy_wh, other_wh = series.hourly_wh[hours[read]], other.hourly_wh[other_hours[read]]
    return Contrast(int(energy_wh.sum()), int(other_wh.sum()), int(read.sum()))


def laid_over(period: Period, other: Series, *, by_day: bool) -> list[float | None]:
    """The other period's kWh for each bar of this one; None where it has no such bar, or not all its readings."""
    if by_day:
        starts = day_starts(other.period)
        whole = np.logical_and.reduceat(other.hourly_complete, starts)
        days = drawn_kwh(np.add.reduceat(other.hourly_wh, starts), whole)[: period.day_count]
        return days + [None] * (period.day_count - len(days))
    hours, other_hours = _matching_hours(period, other.period)
    energy_wh, known = np.zeros(period.hour_count, np.int64), np.zeros(period.hour_count, np.bool_)
    energy_wh[hours], known[hours] = other.hourly_wh[other_hours], other.hourly_complete[other_hours]
    return drawn_kwh(energy_wh, known)


def _matching_hours(period: Period, other: Period) -> tuple[Ints, Ints]:
    """Pair hours by day and clock time, so that a clock change shifts nothing after it."""
    _, hours, other_hours = np.intersect1d(_places(period), _places(other), assume_unique=True, return_indices=True)
    return hours, other_hours


def _places(period: Period) -> Ints:
    clock_hour = period.week_slots() % 24
    repeated = np.diff(clock_hour, prepend=-1) == 0
    return np.asarray((np.cumsum(clock_hour == 0) * 24 + clock_hour) * 2 + repeated)
