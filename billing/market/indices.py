"""Storing and reading the monthly indices."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.db import transaction

from billing.models import IndexValue
from billing.rules.indices import Indices
from curves.models import SupplyPoint
from curves.models.points import mark_all_changed


def read_indices() -> Indices:
    return Indices(
        {(name, month): value for name, month, value in IndexValue.objects.values_list("name", "month", "value")}
    )


@transaction.atomic
def set_indices(values: Mapping[tuple[str, date], Decimal]) -> int:
    """Store the values that are new or different, and say how many they are."""
    news = values.items() - read_indices().values.items()
    IndexValue.objects.bulk_create(
        [IndexValue(name=name, month=month, value=value) for (name, month), value in news],
        update_conflicts=True,
        unique_fields=["name", "month"],
        update_fields=["value"],
    )
    if news:
        mark_supplied_since(min(month for (_name, month), _value in news))
    return len(news)


def remove_index_value(value: IndexValue) -> None:
    IndexValue.objects.filter(pk=value.pk).delete()


def mark_supplied_since(day: date) -> None:
    """Have every point settled again that a price of that day or later can reach."""
    mark_all_changed(SupplyPoint.objects.filter(supplies__last_date__gte=day))
