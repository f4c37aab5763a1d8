"""Storing and reading rates. Every change has the points that it can reach settled again."""

from django.db import transaction
from django.db.models import QuerySet

from billing.market.indices import mark_supplied_since
from billing.models import Rate
from billing.rules.rates import DatedRate
from curves.db.prepared import prepared


def read_rates(plan_code: str) -> tuple[DatedRate, ...]:
    return tuple(rate.dated for rate in _all_rates() if plan_code in rate.plans)


@prepared
def _all_rates() -> QuerySet[Rate]:
    return Rate.objects.all()


@transaction.atomic
def save_rate(rate: Rate) -> None:
    """Store a new or changed rate that has passed `full_clean`."""
    earlier_start = Rate.objects.filter(pk=rate.pk).values_list("start_date", flat=True)
    since = min([rate.start_date, *earlier_start])
    rate.save()
    mark_supplied_since(since)


@transaction.atomic
def delete_rate(rate: Rate) -> None:
    rate.delete()
    mark_supplied_since(rate.start_date)
