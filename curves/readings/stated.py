"""The maximum power that the distributor states for a month."""

from datetime import date
from decimal import Decimal

from curves.models import StatedMaximum, SupplyPoint
from curves.models.imports import IN_EFFECT
from curves.rules.clock import Period


def stated_maxima(point: SupplyPoint, period: Period) -> dict[date, Decimal]:
    """In kW, by the first day of each month that the period touches and that has one.

    A correction beats its original, and a measurement its estimate. Of a month stated in parts, the greatest counts.
    """
    rows = StatedMaximum.objects.filter(
        IN_EFFECT, point=point, month__gte=period.start.replace(day=1), month__lt=period.end
    )
    best = {row.month: row.kw for row in sorted(rows, key=lambda row: (row.revision, not row.estimated, row.kw))}
    # A zero is the distributor's cancellation of the month.
    return {month: kw for month, kw in best.items() if kw}
