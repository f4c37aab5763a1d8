"""The lines that a contract draws from the pools that it shares with others."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import Exists, F, OuterRef, Q

from billing.models import Contract, Draw, Share
from billing.rules.charges import Blocked, Due, Figures, Lack, Lacking, Missing
from billing.rules.facts import Facts
from billing.settlement.rows import Write, replacing_rows
from billing.settlement.shares import Stake, read_pool, refresh_pool, stakes_of, store_shares
from curves.rules.clock import DAY, Period


def has_outdated_draw() -> Exists:
    """Of a contract: whether a pool that it drew on has moved since, or has lost a contract."""
    orphaned = Exists(Share.objects.filter(pool=OuterRef("pool"), contract=None))
    return Exists(Draw.objects.filter(~Q(revision=F("pool__revision")) | orphaned, contract=OuterRef("pk")))


def refresh_drawn_pools(contract_id: int) -> bool:
    """Catch up with peers that have changed and are not settled yet, and say whether the contract draws on any pool."""
    settled = Contract.objects.filter(pk=contract_id, settlement__isnull=False)
    drawing = settled.filter(Exists(Draw.objects.filter(contract=contract_id)))
    contract = drawing.select_related("point__member", "settlement").prefetch_related("terms").first()
    if contract is None:
        return False
    ended = ended_months(contract, contract.settlement.through_date)
    for stake, _paid_in in _claims(contract, ended, _renewed_by(contract)):
        refresh_pool(stake)
    return True


def settle_pools(contract: Contract, facts: Facts[Any], through: date) -> tuple[list[Due | Blocked], list[Write]]:
    """Store a contract's shares. Gives its pooled lines, and what remembers the revisions that they rest on."""
    ended = ended_months(contract, through)
    store_shares(contract, facts, ended)
    lines, draws = [], []
    is_renewal = any(days.end == contract.start_date for days in facts.other_contracts)
    for stake, paid_in in _claims(contract, ended, _renewed_by(contract) if is_renewal else None):
        refresh_pool(stake)
        revision, shares = read_pool(stake.key)
        draws.append(Draw(contract=contract, pool_id=stake.key, revision=revision))
        if stake.contract == contract:
            lines.append(_own_line(stake, facts, stake.period, shares))
        else:
            lines.append(_line(stake, stake.period, shares, paid_in))
    return lines, replacing_rows(Draw, contract, draws)


def accrued(contract: Contract, facts: Facts[Any], so_far: Period) -> list[Due | Blocked]:
    """What the pools would pay if their periods ended with `so_far`, and the contract were renewed.

    Peers count as they were last settled. Nothing is stored.
    """
    running = (stake for stake in stakes_of(contract) if so_far and so_far.last_day in stake.period)
    return [_own_line(stake, facts, stake.period & so_far, read_pool(stake.key)[1]) for stake in running]


def ended_months(contract: Contract, through: date) -> Period:
    ends = (month.end for month in contract.period.months() if month.last_day <= through)
    return Period(contract.start_date, max(ends, default=contract.start_date))


def _claims(contract: Contract, ended: Period, renewed: Contract | None) -> Iterator[tuple[Stake, date]]:
    """The stakes that are paid on this contract's documents by now, each with a day of the month that pays it."""
    if not ended:
        return
    for stake in stakes_of(contract):
        if not stake.pooling.on_renewal and stake.period.last_day in ended:
            yield stake, stake.period.last_day
    if renewed:
        yield from ((stake, contract.start_date) for stake in stakes_of(renewed) if stake.pooling.on_renewal)


def _renewed_by(contract: Contract) -> Contract | None:
    before = Contract.objects.filter(point=contract.point_id, last_date=contract.start_date - DAY)
    return before.select_related("point__member").prefetch_related("terms").first()


def _own_line(stake: Stake, facts: Facts[Any], so_far: Period, shares: Mapping[int, Figures | None]) -> Due | Blocked:
    """With the facts at hand, what the contract itself lacks can be named."""
    try:
        own = stake.pooling.share(facts, stake.period, so_far)
    except Lacking as lacking:
        return Blocked(so_far.last_month, lacking.missing, stake.pooling.code)
    return _line(stake, so_far, {**shares, stake.contract.pk: own}, so_far.last_day)


def _line(stake: Stake, period: Period, shares: Mapping[int, Figures | None], paid_in: date) -> Due | Blocked:
    known = {contract_id: figures for contract_id, figures in shares.items() if figures}
    if len(known) < len(shares) or stake.contract.pk not in known:
        return Blocked(paid_in.replace(day=1), Missing(Lack.PEER), stake.pooling.code)
    terms = stake.contract.plan_terms.on(stake.period.last_day)
    due = stake.pooling.line(terms, period, known[stake.contract.pk], list(known.values()))
    # A renewal may be paid for several periods at once.
    return replace(due, paid_in=paid_in, part=str(period.start) if stake.pooling.on_renewal else "")
