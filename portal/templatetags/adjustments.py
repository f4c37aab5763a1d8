from datetime import date, datetime

from django import template
from django.db.models import QuerySet

from curves.models import CurveAdjustment, SupplyPoint
from curves.planning.adjustments import hour_start
from curves.prepared import prepared
from curves.rules.clock import Period

register = template.Library()


@register.simple_tag
def adjustments_in(point: SupplyPoint, period: Period) -> list[tuple[CurveAdjustment, list[tuple[datetime, int]]]]:
    """Each with its hours that fall in the period."""
    return [
        (adjustment, hours)
        for adjustment in _standing(point.pk, period.start, period.end)
        if (hours := [(hour_start(hour), wh) for hour, wh in adjustment.hours if hour_start(hour).date() in period])
    ]


@prepared
def _standing(point_id: int, start: date, end: date) -> QuerySet[CurveAdjustment]:
    return CurveAdjustment.objects.standing().over(Period(start, end)).filter(point=point_id)
