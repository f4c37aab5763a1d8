"""Whether an import changes months that are already issued, and whether its euros can be worked out first."""

from datetime import date

from django.db.models import QuerySet

from billing.models import Line
from billing.plans import pun_hourly
from curves.models import Import, ReadingDay, SupplyPoint
from portal.imports.preview import Preview

# A preview stores the files and rolls them back, and holds SQLite's one write lock meanwhile. So it is kept to what
# takes a second or two: about fifty points for a month.
MOST_POINT_DAYS = 1600
MOST_FILES = 20


def changes_issued_months(seen: Preview) -> bool:
    issued = Line.objects.filter(document__sequence__isnull=False)
    if seen.prices and (day := seen.prices.first_changed):
        by_market = issued.filter(document__contract__plan_code=pun_hourly.PLAN.code)
        if by_market.filter(month__gte=day.replace(day=1)).exists():
            return True
    return any(
        issued.filter(document__contract__point=point, month__gte=day.replace(day=1)).exists()
        for point, day in _first_changes(seen)
    )


def can_be_rehearsed(seen: Preview) -> bool:
    days = sum(each.period.day_count for each in seen.points) + (seen.prices.period.day_count if seen.prices else 0)
    # A point's registers cost about as much as a month of its curve.
    return days + 30 * len(seen.stated) <= MOST_POINT_DAYS


def can_be_reread_at_once(batches: QuerySet[Import]) -> bool:
    return batches.count() <= MOST_FILES and ReadingDay.objects.filter(batch__in=batches).count() <= MOST_POINT_DAYS


def _first_changes(seen: Preview) -> list[tuple[SupplyPoint, date]]:
    return [
        *((each.point, each.first_changed) for each in seen.points if each.first_changed),
        *((each.point, total.period.start) for each in seen.stated for total in each.totals),
        *((each.point, maximum.month) for each in seen.stated for maximum in each.maxima),
    ]
