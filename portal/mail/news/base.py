from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from django.db.models import QuerySet

from billing.models import Contract
from curves.models import SupplyPoint

# Long enough to outlast a weekend's downtime.
RECENT = timedelta(days=3)


@dataclass(frozen=True)
class News:
    member_id: int | None
    """None for news that concerns every member."""
    about: str
    """Each person is told once about it."""
    happened_at: datetime
    """Those who joined later are not told."""
    path: str
    context: Mapping[str, Any]


def site_name(point: SupplyPoint) -> str:
    return point.name or point.code


def contracts_with_curves(since: date) -> QuerySet[Contract]:
    return Contract.objects.filter(has_curves=True, last_date__gte=since).select_related("point")
