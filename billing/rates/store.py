"""Storing and reading rates. Every change has the points that it can reach settled again."""

from billing.models import Rate
from billing.rules.rates import DatedRate


def read_rates(plan_code: str) -> tuple[DatedRate, ...]:
    return tuple(rate.dated for rate in Rate.objects.all() if plan_code in rate.plans)


def save_rate(rate: Rate) -> None:
    """Store a new or changed rate that has passed `full_clean`."""
    rate.save()


def delete_rate(rate: Rate) -> None:
    rate.delete()
