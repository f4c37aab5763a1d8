"""Keeping the shares of a pool up to date.

A share is a cache, good while its point's revision stands. A settlement stores its own contract's, and whoever
draws on a pool first works out any that are missing or stale. So the order of settling never matters.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from billing.models import Contract, Pool, Share
from billing.plans import POOLINGS
from billing.plans.base import Facts
from billing.plans.pooling import Pooling
from billing.rules.charges import Figures, Lacking
from billing.settlement.facts import facts_of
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
        scope = (f"{name}={value}" for name, value in self._scope.items())
        return " ".join([self.contract.plan_code, self.pooling.code, str(self.period.last_day), *scope])

    def possible_peers(self) -> QuerySet[Contract]:
        """This contract, and all that the right terms would put in its pool."""
        day = self.period.last_day
        scope = {f"point__member__{name}": value for name, value in self._scope.items()}
        return Contract.objects.filter(
            plan_code=self.contract.plan_code, start_date__lte=day, last_date__gte=day, **scope
        )

    def figures(self, facts: Facts[Any], so_far: Period) -> Figures | None:
        try:
            return self.pooling.share(facts, self.period, so_far)
        except Lacking:
            return None

    @property
    def _scope(self) -> dict[str, str | int]:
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
    if left := [share.pk for key, share in stored.items() if key not in stakes and share.figures != {}]:
        _take_turn()
        _withdraw(Share.objects.filter(pk__in=left))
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
        _take_turn()
        _put(key, contract, so_far.last_day, figures)


def refresh_pool(stake: Stake) -> None:
    """Make every share of a pool whose period has ended final and current."""
    key, day, peers = stake.key, stake.period.last_day, stake.possible_peers()
    shares = Share.objects.filter(pool=key)
    current = shares.filter(contract=OuterRef("pk"), point_revision=OuterRef("point__revision"), through_date=day)
    stale = peers.exclude(Exists(current))
    strays = shares.filter(Q(contract=None) | ~Q(contract__in=peers))
    if not stale.exists() and not strays.exists():
        return
    _take_turn()
    _withdraw(strays)
    for peer in stale.select_related("point__member").prefetch_related("terms"):
        own = next((each for each in stakes_of(peer) if each.key == key), None)
        _put(key, peer, day, own.figures(facts_of(peer, day), own.period) if own else {})


def read_pool(key: str) -> tuple[int, Mapping[int, Figures | None]]:
    """Its revision and its shares by contract, from one query so that they agree."""
    rows = Share.objects.filter(pool=key).order_by("pk").values_list("pool__revision", "contract", "figures")
    revision = max((revision for revision, _, _ in rows), default=0)
    return revision, {contract_id: figures for _, contract_id, figures in rows if contract_id and figures != {}}


def _take_turn() -> None:
    """Writers of shares queue on one row until they commit.

    Issuing settles several contracts in one transaction, so a lock for each pool could not be taken in order.
    """
    Pool.objects.select_for_update(no_key=True).get_or_create(key=_TURN)


def _put(key: str, contract: Contract, through: date, figures: Figures | None) -> None:
    Pool.objects.bulk_create([Pool(key)], ignore_conflicts=True)
    share = Share.objects.filter(pool=key, contract=contract).first()
    share = share or Share(pool_id=key, contract=contract, figures={})
    if share.figures != figures:
        Pool.objects.filter(key=key).update(revision=F("revision") + 1)
    share.point_revision, share.through_date, share.figures = contract.point.revision, through, figures
    share.save()


def _withdraw(shares: QuerySet[Share]) -> None:
    moved = [share.pool_id for share in shares if share.figures != {}]
    Pool.objects.filter(key__in=moved).update(revision=F("revision") + 1)
    shares.delete()
