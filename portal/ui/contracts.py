"""A point's contracts, read once for a page."""

from collections.abc import Sequence
from typing import Any, cast

from django.db.models import Model, Prefetch, QuerySet, prefetch_related_objects

from billing.models import Contract
from curves.db.prepared import prepared
from curves.models import SupplyPoint, SupplyTerms


def read_contracts(points: Sequence[SupplyPoint]) -> None:
    """They stay on these instances as their supplies, so change none of them afterwards."""
    prefetch_related_objects(points, Prefetch("supplies", Contract.objects.prefetch_related("terms")))


def contracts_of(point: SupplyPoint) -> list[Contract]:
    """In order, with their terms."""
    if "supplies" not in getattr(point, "_prefetched_objects_cache", ()):
        contracts, terms = _contracts(point.pk), _terms(point.pk)
        for contract in contracts:
            contract.point = point
            _keep(contract, "terms", [each for each in terms if each.supply_id == contract.pk])
        _keep(point, "supplies", contracts)
    return cast(list[Contract], list(point.supplies.all()))


def curve_contracts_of(point: SupplyPoint) -> list[Contract]:
    return [contract for contract in contracts_of(point) if contract.has_curves]


def _keep(instance: Model, relation: str, rows: Sequence[Model]) -> None:
    """As a prefetch leaves them. Its own queries would be compiled again for every page."""
    related: Any = getattr(instance, relation).all()
    related._result_cache, related._prefetch_done = list(rows), True
    vars(instance).setdefault("_prefetched_objects_cache", {})[relation] = related


@prepared
def _contracts(point_id: int) -> QuerySet[Contract]:
    return Contract.objects.filter(point=point_id)


@prepared
def _terms(point_id: int) -> QuerySet[SupplyTerms]:
    return SupplyTerms.objects.filter(supply__point=point_id)
