"""Storing and reading the monthly indices."""

from datetime import date

from django.db import transaction

from billing.market.index_checks import Values, doubts_about, objections_to
from billing.models import IndexValue
from billing.rules.indices import Indices
from curves.models import SupplyPoint
from curves.models.points import mark_all_changed
from curves.refusals import Refusal


def read_indices() -> Indices:
    return Indices(
        {(name, month): value for name, month, value in IndexValue.objects.values_list("name", "month", "value")}
    )


@transaction.atomic
def set_indices(values: Values) -> int:
    """Store the values that are new or different, and say how many they are. One that is impossible stops them all."""
    news = _news(values, read_indices())
    if causes := objections_to(news):
        raise Refusal(*causes)
    IndexValue.objects.bulk_create(
        [IndexValue(name=name, month=month, value=value) for (name, month), value in news.items()],
        update_conflicts=True,
        unique_fields=["name", "month"],
        update_fields=["value"],
    )
    if news:
        mark_supplied_since(min(month for _name, month in news))
    return len(news)


def index_doubts(values: Values, today: date) -> list[str]:
    """What is possible but unlikely among those that are new or different. Ask before storing them."""
    stored = read_indices()
    return doubts_about(_news(values, stored), stored.values, today)


def remove_index_value(value: IndexValue) -> None:
    IndexValue.objects.filter(pk=value.pk).delete()


def mark_supplied_since(day: date) -> None:
    """Have every point settled again that a price of that day or later can reach."""
    mark_all_changed(SupplyPoint.objects.filter(supplies__last_date__gte=day))


def _news(values: Values, stored: Indices) -> Values:
    return dict(sorted(values.items() - stored.values.items()))
