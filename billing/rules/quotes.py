"""When a member may ask for a fixed price, by when the supplier answers, and from when the price holds."""

from datetime import date
from enum import Enum, auto

from curves.rules.bands import BandCalendar
from curves.rules.clock import DAY, WEEK, Period, monday_of

MOST_REQUESTS_A_MONTH = 2
ANSWER_WORKING_DAYS = 5
SATURDAY, SUNDAY = 5, 6


class Limit(Enum):
    ASKED_TWICE = auto()
    TOO_LATE = auto()
    WINTER_BREAK = auto()
    AUGUST_BREAK = auto()
    SUSPENDED = auto()


def fixed_from(asked_day: date) -> date:
    return Period.month_of(asked_day).end


def first_fixed_day(asked_day: date, accepted_day: date, *, is_late: bool) -> date:
    """A late quote starts with the month after its acceptance, and none reaches a month that has ended."""
    month = Period.month_of(accepted_day)
    return max(fixed_from(asked_day), month.end if is_late else month.start)


def last_day_to_ask(day: date, calendar: BandCalendar) -> date:
    """The 25th of that month or, on a Sunday or a holiday, the working day before. A Saturday is no holiday."""
    last = day.replace(day=25)
    if last.weekday() == SUNDAY or calendar.is_holiday(last):
        return _next_working_day(last, calendar, backwards=True)
    return last


def august_break(year: int) -> Period:
    """The two weeks on either side of the Monday nearest to the 16th. They always hold the 15th."""
    monday = monday_of(date(year, 8, 19))
    return Period(monday - WEEK, monday + WEEK)


def answer_due(asked_day: date, calendar: BandCalendar) -> date:
    day = asked_day
    for _ in range(ANSWER_WORKING_DAYS):
        day = _next_working_day(day, calendar)
    return day


def limits_on(day: date, calendar: BandCalendar, *, asked_this_month: int, is_suspended: bool) -> list[Limit]:
    """Every limit that stands in the way of a request on that day."""
    applies = {
        Limit.ASKED_TWICE: asked_this_month >= MOST_REQUESTS_A_MONTH,
        Limit.TOO_LATE: day > last_day_to_ask(day, calendar),
        Limit.WINTER_BREAK: not (1, 6) < (day.month, day.day) < (12, 24),
        Limit.AUGUST_BREAK: day in august_break(day.year),
        Limit.SUSPENDED: is_suspended,
    }
    return [limit for limit in Limit if applies[limit]]


def _next_working_day(day: date, calendar: BandCalendar, *, backwards: bool = False) -> date:
    step = -DAY if backwards else DAY
    day += step
    while day.weekday() >= SATURDAY or calendar.is_holiday(day):
        day += step
    return day
