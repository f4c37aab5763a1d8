"""Keeping the shares of a pool up to date.

A share is a cache, good while its point's revision stands. A settlement stores its own contract's, and whoever
draws on a pool first works out any that are missing or stale. So the order of settling never matters.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, OuterRef, QuerySet

from billing.models import Contract, Pool, Share
from billing.plans import POOLINGS
from billing.plans.pooling import Pooling
from billing.rules.charges import Figures, Lacking
from billing.rules.facts import Facts
from billing.settlement.facts import facts_of
from curves.models import SupplyPoint
from curves.rules.clock import Period

_TURN = ""


@dataclass(frozen=True)
class Stake:
    """One contract's place in one pool."""

    contract: Contract
    pooling: Pooling[Any]
    period: Period

    @property
    def key(self) -> str:
        scope = (f"{name}={value}" for name, value in self.scope.items())
        return " ".join([self.contract.plan_code, self.pooling.code, str(self.period.last_day), *scope])

    def figures(self, facts: Facts[Any], so_far: Period) -> Figures | None:
        try:
            return self.pooling.share(facts, self.period, so_far)
        except Lacking:
            return None

    @property
    def scope(self) -> dict[str, str | int]:
        """What the members of a pool have in common."""
        if not self.pooling.by_group:
            return {}
        member = self.contract.point.member
        return {"group": member.group} if member.group else {"pk": member.pk}


def stakes_of(contract: Contract) -> Iterator[Stake]:
    if poolings := POOLINGS.get(contract.plan_code):
        terms = contract.plan_terms
        for pooling in poolings:
            yield from (Stake(contract, pooling, period) for period in pooling.periods(contract.period, terms))


def store_shares(contract: Contract, facts: Facts[Any], ended: Period) -> None:
    """Bring a contract's own shares up to the end of `ended`, and take it out of the pools that it has left."""
    stakes = {stake.key: stake for stake in stakes_of(contract)}
    stored = {share.pool_id: share for share in Share.objects.filter(contract=contract)}
    left = [share for key, share in stored.items() if key not in stakes and share.figures != {}]
    moved = []
    for key, stake in stakes.items():
        so_far, old = stake.period & ended, stored.get(key)
        if not so_far:
            continue
        figures = stake.figures(facts, so_far)
        if old and (old.through_date, old.figures) == (so_far.last_day, figures):
            # Only a final share is ever asked for its revision.
            if so_far != stake.period or old.point_revision == contract.point.revision:
                continue
        elif old and so_far.last_day < old.through_date == stake.period.last_day:
            continue
        moved.append((key, so_far.last_day, figures))
    if not left and not moved:
        return
    with _turn():
        # If the point has changed since the facts were read, a later settlement may have stored newer shares.
        if SupplyPoint.objects.filter(pk=contract.point_id, revision=contract.point.revision).exists():
            _withdraw(left)
            for key, through, figures in moved:
                _put(key, contract, through, figures)


def refresh_pool(stake: Stake) -> None:
    """Make every share of a pool whose period has ended final and current."""
    key, day = stake.key, stake.period.last_day
    if not _stale_peers(stake).exists() and not _stray_shares(stake).exists():
        return
    with _turn():
        # Whoever had the turn before may have done the work.
        _withdraw(list(_stray_shares(stake)))
        for peer in _stale_peers(stake).select_related("point__member").prefetch_related("terms"):
            own = next((each for each in stakes_of(peer) if each.key == key), None)
            _put(key, peer, day, own.figures(facts_of(peer, day), own.period) if own else {})


def read_pool(key: str) -> tuple[int, Mapping[int, Figures | None]]:
    """Its revision and its shares by contract, from one query so that they agree."""
    rows = Share.objects.filter(pool=key).order_by("pk").values_list("pool__revision", "contract", "figures")
    revision = max((revision for revision, _, _ in rows), default=0)
    return revision, {contract_id: figures for _, contract_id, figures in rows if contract_id and figures != {}}


def _possible_peers(stake: Stake) -> QuerySet[Contract]:
    """All the contracts that the right terms would put in the pool."""
    day, shared = stake.period.last_day, {f"point__member__{name}": value for name, value in stake.scope.items()}
    return Contract.objects.filter(
        plan_code=stake.contract.plan_code, start_date__lte=day, last_date__gte=day, **shared
    )


def _stale_peers(stake: Stake) -> QuerySet[Contract]:
    own = Share.objects.filter(pool=stake.key, contract=OuterRef("pk"))
    current = own.filter(point_revision=OuterRef("point__revision"), through_date=stake.period.last_day)
    return _possible_peers(stake).exclude(Exists(current))


def _stray_shares(stake: Stake) -> QuerySet[Share]:
    return Share.objects.filter(~Exists(_possible_peers(stake).filter(pk=OuterRef("contract"))), pool=stake.key)


@contextmanager
def _turn() -> Iterator[None]:
    """Writers of shares queue on one row until they commit.

    Issuing settles several contracts in one transaction, so a lock for each pool could not be taken in order.
    """
    with transaction.atomic():
        Pool.objects.select_for_update(no_key=True).get_or_create(key=_TURN)
        yield


def _put(key: str, contract: Contract, through: date, figures: Figures | None) -> None:
    if (share := Share.objects.filter(pool=key, contract=contract).first()) is None:
        Pool.objects.bulk_create([Pool(key)], ignore_conflicts=True)
        share = Share(pool_id=key, contract=contract, figures={})
    if share.figures != figures:
        Pool.objects.filter(key=key).update(revision=F("revision") + 1)
    share.point_revision, share.through_date, share.figures = contract.point.revision, through, figures
    share.save()


def _withdraw(shares: list[Share]) -> None:
    if shares:
        moved = [share.pool_id for share in shares if share.figures != {}]
        Pool.objects.filter(key__in=moved).update(revision=F("revision") + 1)
        Share.objects.filter(pk__in=[share.pk for share in shares]).delete()
