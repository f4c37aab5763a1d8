"""A point's consumption over any days, whichever contracts and curves cover them."""

from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
from django.db.models import Max, Min

from billing.market.calendars import calendar_over
from curves.models import SupplyPoint
from curves.readings.series import read_series
from curves.rules.arrays import runs
from curves.rules.bands import BandCalendar
from curves.rules.clock import Mask, Period
from curves.rules.deviations import Comparison
from curves.rules.readings import Gap, Series
from portal.member.consumption.planned import compare_where_planned
from portal.ui.contracts import contracts_of, curve_contracts_of
from portal.ui.hourly_chart import due_before, due_hours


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
    comparison, planned = compare_where_planned(curve_contracts_of(point), series)
    expected, gaps = np.zeros_like(planned), []
    if extent.days and (days := extent.days & period):
        expected[period.hours_of(days)] = True
        gaps = series[days].gaps(due_before(now))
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
