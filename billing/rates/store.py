"""Storing and reading rates. Every change has the points that it can reach settled again."""

from django.db import transaction

from billing.market.indices import mark_supplied_since
from billing.models import Rate
from billing.rules.rates import DatedRate


def read_rates(plan_code: str) -> tuple[DatedRate, ...]:
    return tuple(rate.dated for rate in Rate.objects.all() if plan_code in rate.plans)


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
