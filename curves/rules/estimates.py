"""Estimating missing quarter-hours from like days."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from curves.rules.bands import ARERA
from curves.rules.clock import WEEK, Ints, Mask, Period, clock_hours, first_quarter
from curves.rules.readings import NEVER, Quality, Readings, Series

REACH = 8 * WEEK
LIKE_DAYS = 4
_SUNDAY = 6


@dataclass(frozen=True)
class DayEstimate:
    day: date
    readings: Readings
    like_days: list[date]

    @property
    def energy_wh(self) -> int:
        return int(self.readings.energy_wh.sum())


def estimate_day(series: Series, day: date, wanted: Mask) -> DayEstimate | None:
    """Each wanted quarter-hour is the median of the same clock time on the nearest like days that measured it.

    None if one of them was measured on no like day.
    """
    alike = [
        other
        for other in series.period.days()
        if other != day and abs(other - day) <= REACH and _kind(other) == _kind(day)
    ]
    alike.sort(key=lambda other: abs(other - day))
    measured = {other: _measured_by_clock(series, other) for other in alike}
    energy_wh, used = [], set[date]()
    for slot in _clock_quarters(day)[wanted].tolist():
        if not (nearest := [other for other in alike if slot in measured[other]][:LIKE_DAYS]):
            return None
        energy_wh.append(int(np.median([measured[other][slot] for other in nearest])))
        used.update(nearest)
    quarters = first_quarter(day) + np.flatnonzero(wanted)
    return DayEstimate(day, Readings.of(quarters, energy_wh, quality=Quality.ESTIMATED), sorted(used))


def _kind(day: date) -> int:
    return _SUNDAY if ARERA.is_holiday(day) else day.weekday()


def _clock_quarters(day: date) -> Ints:
    return np.array([4 * hour + part for hour in clock_hours(day) for part in range(4)], np.int64)


def _measured_by_clock(series: Series, day: date) -> dict[int, int]:
    part = series[Period.day_of(day)]
    measured = part.measured_since_s != NEVER
    return dict(zip(_clock_quarters(day)[measured].tolist(), part.tested_wh[measured].tolist(), strict=True))
