"""Recording black-outs. Every point that one touches, or used to, is settled again."""

from collections.abc import Iterable

from django.db import transaction

from billing.models import Outage
from billing.rules.outages import Interruption
from curves.models import SupplyPoint


@transaction.atomic
def save_outage(outage: Outage, points: Iterable[SupplyPoint]) -> None:
    """Store a new or changed one that has passed `full_clean`."""
    outage.save()
    outage.points.set(points)


def delete_outage(outage: Outage) -> None:
    outage.delete()


def interruptions_of(point: SupplyPoint) -> tuple[Interruption, ...]:
    outages = Outage.objects.filter(points=point).values_list("start_at", "end_at", "cause")
    return tuple(Interruption.between(*row) for row in outages)
