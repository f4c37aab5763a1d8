"""Days, weeks and months on the Rome clock.

Series are arrays over real time. An hour or quarter-hour is numbered from the Unix epoch, so that 23- and 25-hour
days need no special case.
"""

from calendar import monthrange
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

ROME = ZoneInfo("Europe/Rome")
DAY = timedelta(days=1)
WEEK = timedelta(weeks=1)
QUARTER_S = 900
HOUR_S = 3600
WEEK_HOURS = 168

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def local_date(moment: datetime) -> date:
    return moment.astimezone(ROME).date()


def midnight(day: date) -> datetime:
    return datetime.combine(day, time(), ROME)


def monday_of(day: date) -> date:
    return day - day.weekday() * DAY


def add_months(day: date, months: int) -> date:
    """The same day of a later month, or that month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def quarter_of(moment: datetime) -> int:
    return int(moment.timestamp()) // QUARTER_S


def quarter_start(quarter: int) -> datetime:
    return datetime.fromtimestamp(quarter * QUARTER_S, ROME)


@cache
def first_quarter(day: date) -> int:
    return quarter_of(midnight(day))


def clock_hours(day: date) -> list[int]:
    """What the clock shows in each hour of the day: March skips 2, October has it twice."""
    length = (first_quarter(day + DAY) - first_quarter(day)) // 4
    return [0, 1, *[2] * (length - 23), *range(3, 24)]


@dataclass(frozen=True, order=True)
class Period:
    """Whole days from `start` up to, but not including, `end`."""

    start: date
    end: date

    @classmethod
    def through(cls, first_day: date, last_day: date) -> "Period":
        return cls(first_day, last_day + DAY)

    @classmethod
    def day_of(cls, day: date) -> "Period":
        return cls(day, day + DAY)

    @classmethod
    def week_of(cls, day: date) -> "Period":
        monday = monday_of(day)
        return cls(monday, monday + WEEK)

    @classmethod
    def month_of(cls, day: date) -> "Period":
        return cls(day.replace(day=1), add_months(day.replace(day=1), 1))

    @classmethod
    def around(cls, first: int, last: int) -> "Period":
        """The days that hold two quarter-hours, and those between."""
        return cls.through(quarter_start(first).date(), quarter_start(last).date())

    def __contains__(self, day: date) -> bool:
        return self.start <= day < self.end

    def __bool__(self) -> bool:
        return self.start < self.end

    def __and__(self, other: "Period") -> "Period":
        """The days in both; an empty period is false."""
        if other.start <= self.start <= self.end <= other.end:
            return self
        start = max(self.start, other.start)
        return Period(start, max(start, min(self.end, other.end)))

    @property
    def last_day(self) -> date:
        return self.end - DAY

    @property
    def last_month(self) -> date:
        """The first day of the month in which it ends, which is the month that bills it."""
        return self.last_day.replace(day=1)

    @property
    def day_count(self) -> int:
        return (self.end - self.start).days

    @property
    def hour_count(self) -> int:
        return (first_quarter(self.end) - first_quarter(self.start)) // 4

    def quarters(self) -> range:
        return range(first_quarter(self.start), first_quarter(self.end))

    def days(self) -> list[date]:
        return [self.start + offset * DAY for offset in range(self.day_count)]

    def weeks(self) -> list["Period"]:
        """Its weeks, the first and last cut to fit."""
        return list(_cut(self, Period.week_of))

    def months(self) -> list["Period"]:
        """Its calendar months, the first and last cut to fit."""
        return list(_cut(self, Period.month_of))

    def years(self) -> list["Period"]:
        """Its supply years: twelve months at a time from its start, the last cut to fit."""
        return list(_years(self))

    def hours_of(self, part: "Period") -> slice:
        """Where the days of `part` lie in an hourly array over this period."""
        inside, origin = part & self, first_quarter(self.start)
        return slice((first_quarter(inside.start) - origin) // 4, (first_quarter(inside.end) - origin) // 4)

    def quarters_of(self, part: "Period") -> slice:
        hours = self.hours_of(part)
        return slice(hours.start * 4, hours.stop * 4)

    def hour_start(self, index: int) -> datetime:
        return quarter_start(first_quarter(self.start) + 4 * index)

    def week_slots(self) -> Ints:
        """For each of its hours, the place in a weekly curve: 0 is Monday 00:00 and 167 is Sunday 23:00."""
        return _week_slots(self)


def twelve_months_to(period: Period) -> Period:
    """Eleven whole months, and the period's last month as far as the period goes."""
    return Period(add_months(period.last_month, -11), period.end)


@lru_cache(maxsize=256)
def _cut(period: Period, containing: Callable[[date], Period]) -> tuple[Period, ...]:
    parts, day = [], period.start
    while day < period.end:
        parts.append(containing(day) & period)
        day = parts[-1].end
    return tuple(parts)


@lru_cache(maxsize=256)
def _years(period: Period) -> tuple[Period, ...]:
    starts = [add_months(period.start, 12 * n) for n in range(period.end.year - period.start.year + 2)]
    return tuple(year for start, end in pairwise(starts) if (year := Period(start, end) & period))


@lru_cache(maxsize=256)
def _week_slots(period: Period) -> Ints:
    slots = np.array([24 * day.weekday() + hour for day in period.days() for hour in clock_hours(day)], np.int64)
    slots.flags.writeable = False
    return slots
