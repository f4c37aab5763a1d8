"""Conditions that a count and its list share, so that the two always agree."""

from datetime import date, timedelta
from typing import Any

from django.contrib import admin
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _

from billing.models import Contract
from curves.models import Curve, Supply, SupplyPoint
from curves.rules.clock import WEEK, Period, local_date
from curves.rules.in_force import Reach

NOTICE = timedelta(days=60)


def unplanned(points: QuerySet[SupplyPoint], today: date) -> QuerySet[SupplyPoint]:
    """Supplied with curves next week, with no curve confirmed for that very week."""
    week = Period.week_of(today + WEEK)
    supplies = Supply.objects.filter(has_curves=True, start_date__lt=week.end, last_date__gte=week.start)
    planned = Curve.objects.filter(point=OuterRef("pk"), start_date=week.start).exclude(reach=Reach.TYPICAL)
    return points.filter(~Exists(planned), pk__in=supplies.values("point"))


def without_contract(points: QuerySet[SupplyPoint]) -> QuerySet[SupplyPoint]:
    return points.filter(supplies=None)


def without_typical_curve(points: QuerySet[SupplyPoint], today: date) -> QuerySet[SupplyPoint]:
    supplies = Supply.objects.filter(has_curves=True, last_date__gte=today)
    typical = Curve.objects.filter(point=OuterRef("pk"), reach=Reach.TYPICAL)
    return points.filter(~Exists(typical), pk__in=supplies.values("point"))


def ending(contracts: QuerySet[Contract], today: date) -> QuerySet[Contract]:
    later = Supply.objects.filter(point=OuterRef("point"), start_date__gt=OuterRef("last_date"))
    return contracts.filter(~Exists(later), last_date__range=(today, today + NOTICE))


class UnplannedFilter(admin.SimpleListFilter):
    title = _("next week")
    parameter_name = "next_week"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [("unplanned", _("Not planned yet"))]

    def queryset(self, request: Any, queryset: QuerySet[SupplyPoint]) -> QuerySet[SupplyPoint]:
        return unplanned(queryset, local_date(request.arrived_at)) if self.value() else queryset


class LackFilter(admin.SimpleListFilter):
    title = _("still lacking")
    parameter_name = "lacks"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [("contract", _("Contract")), ("curve", _("Typical curve"))]

    def queryset(self, request: Any, queryset: QuerySet[SupplyPoint]) -> QuerySet[SupplyPoint]:
        match self.value():
            case "contract":
                return without_contract(queryset)
            case "curve":
                return without_typical_curve(queryset, local_date(request.arrived_at))
        return queryset


class EndingFilter(admin.SimpleListFilter):
    title = _("renewal")
    parameter_name = "renewal"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [("due", _("Ending within 60 days, with no renewal"))]

    def queryset(self, request: Any, queryset: QuerySet[Contract]) -> QuerySet[Contract]:
        return ending(queryset, local_date(request.arrived_at)) if self.value() else queryset
