"""Settling contracts: score and price every period that has ended, into drafts."""

from collections.abc import Callable, Iterable
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.db.models import F, Q, QuerySet

from billing.models import Blocker, Charge, Contract, Score, Settlement
from billing.rules.bonuses import Result
from billing.rules.charges import Blocked, Due
from billing.rules.money import rounded
from billing.rules.terms import Terms
from billing.settlement.drafts import draft_differences
from billing.settlement.due import everything_due
from billing.settlement.facts import facts_of
from billing.settlement.pools import outdated_draws, refresh_drawn_pools, settle_pools
from billing.settlement.rows import replace_rows
from curves.planning.deadlines import record_outcomes
from curves.rules.clock import DAY, local_date

PRINTED_PLACES = 8


def last_ended_day(now: datetime) -> date:
    return local_date(now) - DAY


def unsettled_contracts(through: date) -> QuerySet[Contract]:
    """Those with a period that has ended since their last settlement, or whose point, group or pools have changed."""
    changed = ~Q(settlement__point_revision=F("point__revision"), settlement__group=F("point__member__group"))
    changed |= Q(pk__in=outdated_draws().values("contract"))
    return Contract.objects.filter(
        Q(settlement=None) | changed | Q(settlement__next_due_date__lte=through), start_date__lte=through
    ).order_by("point__code", "start_date")


def settle_contract(contract_id: int, through: date, now: datetime) -> bool:
    """Say whether there was anything to do. It is safe to run twice, or twice at once."""
    through = min(through, last_ended_day(now))
    with transaction.atomic():
        lock_contracts(Contract.objects.filter(pk=contract_id))
        refresh_drawn_pools(contract_id)
        stale = unsettled_contracts(through).filter(pk=contract_id)
        contract = stale.select_related("point__member", "settlement").prefetch_related("terms").first()
        if contract is None:
            return False
        if hasattr(contract, "settlement"):
            # Going back would take settled periods for no longer due, and reverse them.
            through = max(through, contract.settlement.through_date)
        _settle(contract, through, now)
    # Afterwards, so that a member confirming a curve never waits for a settlement. It records what was just used.
    record_outcomes(contract.point, now)
    return True


def settle_all(
    through: date,
    now: datetime,
    progress: Callable[[list[int]], Iterable[int]] = iter,
    settle: Callable[[int, date, datetime], object] = settle_contract,
) -> int:
    """Say how many contracts there were. Settling one can move a pool that an earlier one drew on, hence the rounds."""
    through = min(through, last_ended_day(now))
    rounds: list[list[int]] = []
    # A round can only come up twice if `settle` passes over contracts that fail.
    while (waiting := list(unsettled_contracts(through).values_list("pk", flat=True))) and waiting not in rounds:
        rounds.append(waiting)
        for contract_id in progress(waiting):
            settle(contract_id, through, now)
    return len(set().union(*rounds))


def lock_contracts(contracts: QuerySet[Contract]) -> list[int]:
    """Until the transaction ends, nobody else settles or issues these."""
    return list(contracts.select_for_update(of=["self"], no_key=True).order_by("pk").values_list("pk", flat=True))


def _settle(contract: Contract, through: date, now: datetime) -> None:
    facts = facts_of(contract, through)
    results, lines = everything_due(contract, facts, through, now)
    lines += settle_pools(contract, facts, through)

    charges = [
        charge_of(contract, due, facts.terms.on(max(due.month, contract.start_date)))
        for due in lines
        if isinstance(due, Due)
    ]
    blockers = [_blocker(contract, blocked) for blocked in lines if isinstance(blocked, Blocked)]
    replace_rows(contract.scores.all(), (_score(contract, result) for result in results))
    replace_rows(contract.charges.all(), charges)
    replace_rows(contract.blockers.all(), blockers)
    draft_differences(contract, charges, blockers, facts.series, through)

    periods = (*contract.period.weeks(), *contract.period.months(), *contract.period.years())
    next_due_date = min((period.last_day for period in periods if period.last_day > through), default=None)
    fingerprint = {
        "point_revision": contract.point.revision,
        "group": contract.point.member.group,
        "through_date": through,
        "next_due_date": next_due_date,
    }
    Settlement.objects.update_or_create(contract=contract, defaults=fingerprint)


def _score(contract: Contract, result: Result) -> Score:
    return Score(
        contract=contract,
        span=result.span.value,
        start_date=result.period.start,
        last_date=result.period.last_day,
        status=result.status.value,
        base_wh=result.base_wh,
        programming_rate=result.programming.rate_eur_mwh,
        regularity_rate=result.regularity.rate_eur_mwh,
        **vars(result.tally),
    )


def charge_of(contract: Contract, due: Due, terms: Terms) -> Charge:
    return Charge(
        contract=contract,
        month=due.month,
        code=due.code,
        part=due.part,
        start_date=due.period.start,
        last_date=due.period.last_day,
        quantity=rounded(due.quantity, PRINTED_PLACES),
        unit=due.unit.value,
        price_eur=rounded(due.price_eur, PRINTED_PLACES),
        amount_cents=due.amount_cents,
        vat_percent=Decimal(0) if terms.intent_protocol else terms.vat_percent,
        intent_protocol=terms.intent_protocol,
        figures=dict(due.figures),
    )


def _blocker(contract: Contract, blocked: Blocked) -> Blocker:
    return Blocker(
        contract=contract,
        month=blocked.month,
        code=blocked.code,
        part=blocked.part,
        lack=blocked.missing.lack.value,
        figures=dict(blocked.missing.figures),
    )
