"""A point's contracts, read once for a page."""

from collections.abc import Sequence
from typing import cast

from django.db.models import Prefetch, prefetch_related_objects

from billing.models import Contract
from curves.models import SupplyPoint


def read_contracts(points: Sequence[SupplyPoint]) -> None:
    """They stay on these instances as their supplies, so change none of them afterwards."""
    prefetch_related_objects(points, Prefetch("supplies", Contract.objects.prefetch_related("terms")))


def contracts_of(point: SupplyPoint) -> list[Contract]:
    """In order, with their terms. Only the first call on an instance asks the database."""
    read_contracts([point])
    return cast(list[Contract], list(point.supplies.all()))


def curve_contracts_of(point: SupplyPoint) -> list[Contract]:
    return [contract for contract in contracts_of(point) if contract.has_curves]
