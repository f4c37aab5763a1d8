"""A point's consumption over any days, whichever contracts and curves cover them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
from django.db.models import Max, Min

from billing.calendars import calendar_over
from curves.models import SupplyPoint
from curves.planning.plan import NoCurve, compare_with_plan, curves_over
from curves.readings.series import read_series
from curves.rules.bands import BandCalendar
from curves.rules.clock import Mask, Period
from curves.rules.deviations import Comparison
from curves.rules.in_force import in_force
from curves.rules.readings import Gap, Series, runs
from portal.member.contracts import contracts_of, curve_contracts_of
from portal.member.hourly_chart import due_before, due_hours


@dataclass(frozen=True)
class Extent:
    days: Period | None
    """From the first day read or supplied to the last. Outside it, no reading is missing."""
    last_read: date | None


@dataclass(frozen=True)
class Usage:
    series: Series
    comparison: Comparison
    """Its plan means nothing in an hour that is not `planned`."""
    planned: Mask
    missing: Mask
    """Hours that should have all their readings by now, and do not."""
    gaps: list[Gap]
    is_running: bool
    calendar: BandCalendar

    @property
    def period(self) -> Period:
        return self.series.period

    @property
    def has_readings(self) -> bool:
        return bool(self.series.present.any())

    @property
    def energy_wh(self) -> int:
        return int(self.series.hourly_wh.sum())

    @property
    def deviating(self) -> Mask:
        return self.comparison.deviating & self.planned

    @property
    def plan_days(self) -> list[Period]:
        """The runs of days that have a plan."""
        day_at = self.period.hour_start
        return [Period(day_at(start).date(), day_at(end).date()) for start, end in runs(self.planned)]


def extent_of(point: SupplyPoint) -> Extent:
    read = point.reading_days.aggregate(first=Min("date"), last=Max("date"))
    supplied = [day for contract in contracts_of(point) for day in (contract.start_date, contract.last_date)]
    edges = [day for day in (*read.values(), *supplied) if day]
    return Extent(Period.through(min(edges), max(edges)) if edges else None, read["last"])


def read_usage(point: SupplyPoint, period: Period, extent: Extent, now: datetime) -> Usage:
    series = read_series(point, period)
    plan_wh, lowest_wh, highest_wh = np.zeros((3, period.hour_count), np.int64)
    planned, expected = np.zeros((2, period.hour_count), np.bool_)
    for part in _planned_parts(point, series):
        hours = period.hours_of(part.period)
        planned[hours] = True
        plan_wh[hours], lowest_wh[hours], highest_wh[hours] = part.plan_wh, part.lowest_wh, part.highest_wh
    gaps = []
    if extent.days and (days := extent.days & period):
        expected[period.hours_of(days)] = True
        gaps = series[days].gaps(due_before(now))
    comparison = Comparison(
        period=period,
        plan_wh=plan_wh,
        lowest_wh=lowest_wh,
        highest_wh=highest_wh,
        energy_wh=series.hourly_wh,
        tested_wh=series.hourly_tested_wh,
        complete=series.hourly_complete,
        estimated=series.hourly_estimated,
    )
    due, awaited = due_hours(period, now), expected & ~series.hourly_complete
    return Usage(
        series,
        comparison,
        planned,
        awaited & due,
        gaps,
        is_running=bool((awaited & ~due).any()),
        calendar=calendar_over(point, period),
    )


def _planned_parts(point: SupplyPoint, series: Series) -> Iterator[Comparison]:
    for supply in curve_contracts_of(point):
        if not (supplied := supply.period & series.period):
            continue
        try:
            yield compare_with_plan(supply, series)
        except NoCurve:
            curves, days = curves_over(point, supplied), supplied.days()
            for start, end in runs(np.array([in_force(curves, day) is not None for day in days])):
                yield compare_with_plan(supply, series[Period.through(days[start], days[end - 1])])
