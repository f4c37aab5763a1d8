from datetime import datetime

from django import template

from curves.models import CurveAdjustment, SupplyPoint
from curves.planning.adjustments import hour_start
from curves.rules.clock import Period

register = template.Library()


@register.simple_tag
def adjustments_in(point: SupplyPoint, period: Period) -> list[tuple[CurveAdjustment, list[tuple[datetime, int]]]]:
    """Each with its hours that fall in the period."""
    return [
        (adjustment, hours)
        for adjustment in point.adjustments.standing().over(period)
        if (hours := [(hour_start(hour), wh) for hour, wh in adjustment.hours if hour_start(hour).date() in period])
    ]
