"""The suggested curve for a point, from what was known when it is asked for."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache

import numpy as np
from django.db.models import Q
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from curves import wording
from curves.models import Closure, SupplyPoint
from curves.planning.plan import WeekPlan, curve_supplies, week_plan
from curves.readings.series import read_record, read_series
from curves.rules.clock import DAY, WEEK, Ints, Period, local_date, monday_of
from curves.rules.readings import Readings, Record, Source, resolve
from curves.rules.suggestion import (
    HISTORY,
    Calendar,
    Proposal,
    known_by_wednesday,
    last_december,
    rested_at_year_end,
    suggest,
)


@dataclass(frozen=True)
class Suggestion:
    values_wh: Ints
    closed_day_wh: Ints
    """The 24 hours of a day on which the plant is closed."""
    closed_days: list[int]
    """The weekdays that are holidays or closures, Monday being 0."""
    holidays: dict[date, str]
    basis: str


def civil_holidays(region: str, period: Period) -> dict[date, str]:
    """Of a country such as IT, or a region such as DE-BW. Raises `NotImplementedError` for an unknown one."""
    language = "it_IT" if get_language() == "it" else "en_US"
    years = range(period.start.year, period.end.year + 1)
    return {day: name for year in years for day, name in _holidays(region, year, language)}


@lru_cache(maxsize=64)
def _holidays(region: str, year: int, language: str) -> tuple[tuple[date, str], ...]:
    import holidays

    country, _dash, subdivision = region.upper().partition("-")
    return tuple(holidays.country_holidays(country, subdivision or None, year, language=language).items())


def suggest_for(point: SupplyPoint, week: date, now: datetime) -> Suggestion | None:
    """None if the point has no recent readings, or is not supplied with curves in that week."""
    return suggest_within(point, plan, now) if (plan := week_plan(point, week)) else None


def suggest_within(point: SupplyPoint, plan: WeekPlan, now: datetime) -> Suggestion | None:
    """For the plan's week, held to its maximum power."""
    week = plan.week
    days, end = Period.week_of(week), min(local_date(now), week)
    past = Period(end - HISTORY, end)
    record, span = read_record(point, past), Period(past.start - WEEK, days.end + WEEK)
    holidays, closures = civil_holidays("IT", span), _closed_dates(point, span)
    calendar = Calendar(holidays, closures, rested_at_year_end(read_series(point, last_december(week))))
    known = record.available_s <= now.timestamp()
    if (proposal := suggest(resolve(record if known.all() else record[known], past), week, calendar)) is None:
        return None
    return Suggestion(
        values_wh=np.minimum(proposal.values_wh, plan.max_power_wh),
        closed_day_wh=np.minimum(proposal.closed_day_wh, plan.max_power_wh.min()),
        closed_days=[day.weekday() for day in days.days() if calendar.is_closed(day)],
        holidays={day: name for day, name in holidays.items() if day in days},
        basis=_basis(proposal, [day for day in days.days() if calendar.is_closed(day)]),
    )


def suggest_from_readings(readings: Readings, week: date, holidays: dict[date, str]) -> Proposal | None:
    """The same for a plant that is only a file, as on the morning of that week's deadline."""
    record = Record.unstored(readings, Source.TELEMETRY)
    calendar = Calendar(holidays, rests_at_year_end=rested_at_year_end(resolve(record, last_december(week))))
    return suggest(resolve(record, known_by_wednesday(week)), week, calendar)


def closed_day_wh(point: SupplyPoint, now: datetime) -> Ints:
    """What the plant draws in the 24 hours of a closed day. With no history, the quietest day of its curve."""
    today = local_date(now)
    supply = next((supply for supply in curve_supplies(point) if supply.last_date >= today), None)
    week = monday_of(min(max(today + WEEK, supply.start_date), supply.last_date) if supply else today - DAY)
    if suggestion := suggest_for(point, week, now):
        return suggestion.closed_day_wh
    by_day = plan.values_wh.reshape(7, 24) if (plan := week_plan(point, week)) else np.zeros((7, 24), np.int64)
    return np.array(by_day[by_day.sum(axis=1).argmin()])


def _closed_dates(point: SupplyPoint, period: Period) -> set[date]:
    own = Closure.objects.filter(Q(point=None) | Q(point=point), member=point.member_id)
    closures = own.filter(start_date__lt=period.end, last_date__gte=period.start)
    return {day for closure in closures for day in (closure.period & period).days()}


def _basis(proposal: Proposal, closed: list[date]) -> str:
    named = [wording.days(Period.through(closed[0], closed[-1]))] if _unbroken(closed) else map(wording.day, closed)
    figures = {"days": wording.days(proposal.basis), "closed": ", ".join(named)}
    if proposal.on_estimates:
        return _("Based on the readings of %(days)s, which are mostly estimates: check it with care.") % figures
    if closed:
        text = _("Based on like days of %(days)s, the latest counting most, allowing for days off: %(closed)s.")
        return text % figures
    return _("Based on like days of %(days)s, the latest counting most.") % figures


def _unbroken(days: list[date]) -> bool:
    return bool(days) and (days[-1] - days[0]).days == len(days) - 1
