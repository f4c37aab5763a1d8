"""How much of each day is measured, estimated or missing, for many points at once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
from django.db.models import Q, QuerySet

from curves.models import ReadingDay, Supply, SupplyPoint
from curves.models.imports import IN_EFFECT
from curves.readings.packing import Row, unpack
from curves.rules.clock import Mask, Period, first_quarter, quarter_of
from curves.rules.readings import resolve

# For points, by the last check: the meter is silent, or the next deadline lacks readings.
HAS_GAPS = Q(quality_check__silent_since_at__isnull=False) | Q(quality_check__late_deadline_at__isnull=False)


@dataclass(frozen=True)
class Coverage:
    """Counts of quarter-hours."""

    day: date
    measured: int
    estimated: int
    missing: int

    @property
    def state(self) -> str:
        if self.missing:
            return "partial" if self.measured or self.estimated else "missing"
        if self.estimated:
            return "estimated"
        return "measured" if self.measured else "idle"


def metered_points() -> QuerySet[SupplyPoint]:
    return SupplyPoint.objects.filter(meter=SupplyPoint.Meter.INTERVAL)


def expected_quarters(period: Period, supplies: Sequence[Supply], before: datetime) -> Mask:
    """Those that were supplied, and had ended by that moment."""
    supplied = np.zeros(period.hour_count * 4, bool)
    for supply in supplies:
        supplied[period.quarters_of(supply.period)] = True
    return supplied & (np.arange(len(supplied)) < quarter_of(before) - first_quarter(period.start))


def coverage_of(points: Sequence[SupplyPoint], period: Period, before: datetime) -> list[list[Coverage]]:
    """For each point, each day. It takes two queries, however many points there are."""
    rows, supplies = defaultdict(list), defaultdict(list)
    stored = ReadingDay.objects.filter(IN_EFFECT, point__in=points, date__gte=period.start, date__lt=period.end)
    for point_id, *values in stored.order_by("pk").values_list("point", *Row._fields):
        rows[point_id].append(Row(*values))
    for supply in Supply.objects.filter(point__in=points, start_date__lt=period.end, last_date__gte=period.start):
        supplies[supply.point_id].append(supply)
    days = period.days()
    starts = [first_quarter(day) - first_quarter(period.start) for day in days]

    def by_day(point: SupplyPoint) -> list[Coverage]:
        series = resolve(unpack(rows[point.pk]), period)
        missing = expected_quarters(period, supplies[point.pk], before) & ~series.present
        kinds = series.present & ~series.estimated, series.estimated, missing
        counts = (np.add.reduceat(kind.astype(np.int64), starts).tolist() for kind in kinds)
        return [Coverage(*each) for each in zip(days, *counts, strict=True)]

    return [by_day(point) for point in points]
