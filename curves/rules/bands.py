"""Time bands. The default calendar is that of ARERA 181/06."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from dateutil.easter import easter

from curves.rules.clock import DAY, Ints, Period, clock_hours

ALL_HOURS = "F0"


class Holidays(NamedTuple):
    days: frozenset[tuple[int, int]]
    """Month and day."""
    easter_monday: bool = True


@dataclass(frozen=True)
class BandCalendar:
    names: tuple[str, ...]
    """In order; the last is off-peak, and takes the whole of a holiday."""
    week: tuple[int, ...]
    """For each of the 168 clock hours, an index into `names`."""
    holidays: frozenset[tuple[int, int]]
    """Month and day."""
    easter_monday: bool = True
    holiday_changes: tuple[tuple[date, Holidays], ...] = ()
    """In order. Each list replaces the one before from its day on."""

    @property
    def regulated(self) -> "BandCalendar":
        """F1 to F3 with the same holidays, for what goes by them whatever bands a contract has."""
        return replace(self, names=ARERA.names, week=ARERA.week)

    @property
    def grid(self) -> tuple[tuple[int, ...], ...]:
        """A working day, Saturday and Sunday."""
        return self.week[:24], self.week[-48:-24], self.week[-24:]

    @property
    def off_peak(self) -> int:
        return len(self.names) - 1

    def holidays_on(self, day: date) -> Holidays:
        begun = (holidays for since, holidays in reversed(self.holiday_changes) if since <= day)
        return next(begun, Holidays(self.holidays, self.easter_monday))

    def is_holiday(self, day: date) -> bool:
        days, easter_monday = self.holidays_on(day)
        return (day.month, day.day) in days or (easter_monday and day == easter(day.year) + DAY)

    def bands(self, period: Period) -> Ints:
        """Each hour's band, as an index into `names`."""
        return _bands(self, period)

    def totals(self, period: Period, hourly: Ints) -> dict[str, int]:
        bands = self.bands(period)
        return {name: int(hourly[bands == index].sum()) for index, name in enumerate(self.names)}


@lru_cache(maxsize=256)
def _bands(calendar: BandCalendar, period: Period) -> Ints:
    days = period.days()
    on_holiday = np.repeat([calendar.is_holiday(day) for day in days], [len(clock_hours(day)) for day in days])
    bands = np.where(on_holiday, calendar.off_peak, np.array(calendar.week, np.int64)[period.week_slots()])
    bands.flags.writeable = False
    return bands


def week_of_days(workday: Sequence[int], saturday: Sequence[int], sunday: Sequence[int]) -> tuple[int, ...]:
    return (*tuple(workday) * 5, *saturday, *sunday)


_WORKDAY = (2,) * 7 + (1,) + (0,) * 11 + (1,) * 4 + (2,)
_SATURDAY = (2,) * 7 + (1,) * 16 + (2,)

ARERA = BandCalendar(
    names=("F1", "F2", "F3"),
    week=week_of_days(_WORKDAY, _SATURDAY, (2,) * 24),
    holidays=frozenset({(1, 1), (1, 6), (4, 25), (5, 1), (6, 2), (8, 15), (11, 1), (12, 8), (12, 25), (12, 26)}),
)
