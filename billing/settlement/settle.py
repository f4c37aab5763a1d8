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
from billing.settlement.dossier import Dossier
from billing.settlement.drafts import draft_differences
from billing.settlement.due import everything_due
from billing.settlement.pools import has_outdated_draw, refresh_drawn_pools, settle_pools
from billing.settlement.rows import replace_rows
from curves.derived_rows import new_row
from curves.planning.deadlines import record_outcomes
from curves.prepared import prepared
from curves.rules.clock import DAY, local_date

PRINTED_PLACES = 8


def last_ended_day(now: datetime) -> date:
    return local_date(now) - DAY


def unsettled_contracts(through: date) -> QuerySet[Contract]:
    """Those with a period that has ended since their last settlement, or whose point, group or pools have changed."""
    changed = ~Q(settlement__point_revision=F("point__revision"), settlement__group=F("point__member__group"))
    due = Q(settlement=None) | changed | Q(settlement__next_due_date__lte=through) | has_outdated_draw()
    return Contract.objects.filter(due, start_date__lte=through).order_by("point__code", "start_date")


def settle_contract(contract_id: int, through: date, now: datetime) -> bool:
    """Say whether there was anything to do. It is safe to run twice, or twice at once."""
    through = min(through, last_ended_day(now))
    with transaction.atomic():
        lock_contracts(Contract.objects.filter(pk=contract_id))
        found = _if_unsettled(contract_id, through)
        # Settling refreshes the pools anyway. Otherwise, a peer that has changed may yet move one.
        if not found and refresh_drawn_pools(contract_id):
            found = _if_unsettled(contract_id, through)
        if not found:
            return False
        [contract] = found
        if hasattr(contract, "settlement"):
            # Going back would take settled periods for no longer due, and reverse them.
            through = max(through, contract.settlement.through_date)
        dossier = Dossier(contract, through, now)
        _settle(dossier)
    # Afterwards, so that a member confirming a curve never waits for a settlement. It records what was just used.
    record_outcomes(contract.point, now, dossier.at_hand)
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


@prepared
def _if_unsettled(contract_id: int, through: date) -> QuerySet[Contract]:
    return unsettled_contracts(through).filter(pk=contract_id).select_related("point__member", "settlement")


def _settle(dossier: Dossier) -> None:
    contract, facts, through = dossier.contract, dossier.facts, dossier.through
    results, lines = everything_due(dossier)
    lines += settle_pools(contract, facts, through)

    charges = [
        charge_of(contract, due, facts.terms.on(max(due.month, contract.start_date)))
        for due in lines
        if isinstance(due, Due)
    ]
    blockers = [_blocker(contract, blocked) for blocked in lines if isinstance(blocked, Blocked)]
    replace_rows(Score, contract, [_score(contract, result) for result in results])
    replace_rows(Charge, contract, charges)
    replace_rows(Blocker, contract, blockers)
    draft_differences(dossier, charges, blockers)

    periods = (*contract.period.weeks(), *contract.period.months(), *contract.period.years())
    Settlement(
        contract_id=contract.pk,
        point_revision=contract.point.revision,
        group=contract.point.member.group,
        through_date=through,
        next_due_date=min((period.last_day for period in periods if period.last_day > through), default=None),
    ).save(force_insert=not hasattr(contract, "settlement"))


def _score(contract: Contract, result: Result) -> Score:
    return new_row(
        Score,
        contract_id=contract.pk,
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
    return new_row(
        Charge,
        contract_id=contract.pk,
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
