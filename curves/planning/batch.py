"""The readings and curves of many points over one period, in three queries."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import OuterRef, Q, QuerySet, Subquery

from curves.models import Curve, CurveAdjustment, ReadingDay, Supply, SupplyPoint
from curves.models.imports import IN_EFFECT
from curves.planning.plan import laid_over
from curves.readings.packing import Row, unpack
from curves.rules.clock import Period, monday_of
from curves.rules.deviations import Comparison, compare
from curves.rules.in_force import Reach
from curves.rules.readings import Series, resolve

PLAN_FIELDS = ("point", "number", "start_date", "reach", "packed_wh")


class Batch:
    def __init__(self, point_ids: Collection[int], period: Period, *, with_authors: bool = False) -> None:
        self.period = period
        self._rows: defaultdict[int, list[Row]] = defaultdict(list)
        self._curves: defaultdict[int, list[Curve]] = defaultdict(list)
        self._adjustments: defaultdict[int, list[CurveAdjustment]] = defaultdict(list)
        days = ReadingDay.objects.filter(IN_EFFECT, point__in=point_ids, date__gte=period.start, date__lt=period.end)
        for point_id, *values in days.order_by("pk").values_list("point", *Row._fields):
            self._rows[point_id].append(Row(*values))
        curves = _curves_over(point_ids, period)
        for curve in curves.select_related("author") if with_authors else curves.only(*PLAN_FIELDS):
            self._curves[curve.point_id].append(curve)
        for adjustment in CurveAdjustment.objects.standing().over(period).filter(point__in=point_ids):
            self._adjustments[adjustment.point_id].append(adjustment)

    def series(self, point_id: int) -> Series:
        return resolve(unpack(self._rows[point_id]), self.period)

    def own_curve(self, point_id: int, week: date) -> Curve | None:
        """The last version that someone confirmed for that very week."""
        own = (curve for curve in self._curves[point_id] if curve.start_date == week and curve.reach != Reach.TYPICAL)
        return max(own, key=lambda curve: curve.number, default=None)

    def compare_with_plan(self, supply: Supply, days: Period | None = None) -> Comparison:
        """As `curves.planning.plan` does for one point, over some of the batch's days or all. Raises `NoCurve`."""
        supplied = (days or self.period) & supply.period
        values_wh = laid_over(supplied, self._curves[supply.point_id], self._adjustments[supply.point_id])
        return compare(self.series(supply.point_id)[supplied], values_wh, supply.curve_terms)


def _curves_over(point_ids: Collection[int], period: Period) -> QuerySet[Curve]:
    first_week = monday_of(period.start)
    earlier = Curve.objects.filter(point=OuterRef("pk"), reach=Reach.ONWARD, start_date__lt=first_week)
    latest = Subquery(earlier.order_by("-start_date", "-number").values("pk")[:1])
    carried = SupplyPoint.objects.filter(pk__in=point_ids).values(curve=latest)
    relevant = Q(start_date__gte=first_week) | Q(reach=Reach.TYPICAL) | Q(pk__in=carried)
    return Curve.objects.filter(relevant, point__in=point_ids, start_date__lt=period.end)
