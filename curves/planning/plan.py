"""What is planned for a point, and how consumption compares with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
from django.db.models import Q, Subquery

from curves.models import Curve, CurveAdjustment, Supply, SupplyPoint
from curves.rules.clock import WEEK_HOURS, Ints, Period, first_quarter, monday_of
from curves.rules.deviations import Comparison, compare
from curves.rules.in_force import Reach, in_force, in_force_on_each
from curves.rules.readings import Series
from curves.rules.terms import Dated
from curves.rules.units import to_wh


class NoCurve(Exception):
    """The point has neither a typical curve nor a change for that day."""

    def __init__(self, day: date) -> None:
        self.day = day


@dataclass(frozen=True)
class WeekPlan:
    week: date
    curve: Curve | None
    max_power_wh: Ints
    """For each of the 168 clock hours."""

    @property
    def values_wh(self) -> Ints:
        return np.minimum(self.curve.values_wh if self.curve else 0, self.max_power_wh)

    @property
    def clipped_hours(self) -> int:
        """How many hours of a carried curve are cut down to a lower maximum power."""
        return int((self.curve.values_wh > self.max_power_wh).sum()) if self.curve else 0

    @property
    def is_own(self) -> bool:
        """Whether someone planned this very week."""
        return self.curve is not None and self.curve.reach != Reach.TYPICAL and self.curve.start_date == self.week


def curve_supplies(point: SupplyPoint) -> list[Supply]:
    return [supply for supply in point.supplies_with_terms() if supply.has_curves]


def curves_over(point: SupplyPoint, period: Period) -> list[Curve]:
    """Every version that can be in force on a day of the period."""
    own, first_week = Curve.objects.filter(point=point), monday_of(period.start)
    carried = own.filter(reach=Reach.ONWARD, start_date__lt=first_week).order_by("-start_date", "-number")
    relevant = Q(start_date__gte=first_week) | Q(reach=Reach.TYPICAL) | Q(pk=Subquery(carried.values("pk")[:1]))
    return list(own.filter(relevant, start_date__lt=period.end))


def week_plan(point: SupplyPoint, week: date) -> WeekPlan | None:
    """None if no day of the week is supplied on a plan with curves."""
    days = Period.week_of(week)
    supplies = [supply for supply in curve_supplies(point) if supply.period & days]
    if not supplies:
        return None
    terms = Dated(tuple((max(since, s.start_date), value) for s in supplies for since, value in s.curve_terms.changes))
    max_power_wh = np.repeat([to_wh(terms.on(day).max_power_kw) for day in days.days()], WEEK_HOURS // 7)
    first_day = max(week, supplies[0].start_date)
    return WeekPlan(week, in_force(curves_over(point, days), first_day), max_power_wh)


def hourly_curve(point: SupplyPoint, period: Period) -> Ints:
    """The curve in force in each hour of the period, with its adjustments but not yet clipped. Raises `NoCurve`."""
    return laid_over(period, curves_over(point, period), adjustments_over(point, period))


def laid_over(period: Period, curves: list[Curve], adjustments: list[CurveAdjustment]) -> Ints:
    """`hourly_curve`, from rows that are at hand."""
    changes = {curve.start_date for curve in curves} | {week.start for week in period.weeks()}
    starts = sorted(day for day in changes if day in period)
    slots, values_wh = period.week_slots(), np.zeros(period.hour_count, np.int64)
    for start, end, curve in zip(starts, [*starts[1:], period.end], in_force_on_each(curves, starts), strict=False):
        if curve is None:
            raise NoCurve(start)
        hours = period.hours_of(Period(start, end))
        values_wh[hours] = curve.values_wh[slots[hours]]
    for adjustment in adjustments:
        values_wh = lowered(values_wh, period, adjustment.lowered_wh)
    return values_wh


def adjustments_over(point: SupplyPoint, period: Period) -> list[CurveAdjustment]:
    return list(CurveAdjustment.objects.standing().over(period).filter(point=point))


def lowered(hourly_wh: Ints, period: Period, lowered_wh: Mapping[int, int]) -> Ints:
    """`lowered_wh` is by hour, numbered from the Unix epoch. It never raises one, whatever curve came later."""
    values_wh, first = hourly_wh.copy(), first_quarter(period.start) // 4
    for hour, value_wh in lowered_wh.items():
        if 0 <= hour - first < len(values_wh):
            values_wh[hour - first] = min(values_wh[hour - first], value_wh)
    return values_wh


def compare_with_plan(supply: Supply, series: Series) -> Comparison:
    """Over the days of the series that this supply covers. Raises `NoCurve`."""
    supplied = series[supply.period]
    return compare(supplied, hourly_curve(supply.point, supplied.period), supply.curve_terms)
