"""Settling contracts: score and price every period that has ended, into drafts."""

from collections.abc import Callable, Iterable
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from billing.models import Contract, Declaration, Document
from billing.settlement.dossier import Dossier
from billing.settlement.outcome import work_out
from billing.settlement.pools import has_outdated_draw, refresh_drawn_pools
from billing.settlement.rows import Write
from curves.planning.deadlines import record_outcomes
from curves.rules.clock import DAY, local_date

Round = Callable[[list[int], date, datetime], Iterable[int]]
"""Settles some contracts, and gives those that it had to pass over."""


class _Work(NamedTuple):
    dossier: Dossier
    writes: list[Write]


def last_ended_day(now: datetime) -> date:
    return local_date(now) - DAY


def unsettled_contracts(through: date) -> QuerySet[Contract]:
    """Those with a period that has ended since their last settlement, or whose point, group or pools have changed."""
    changed = ~Q(settlement__point_revision=F("point__revision"), settlement__group=F("point__member__group"))
    due = Q(settlement=None) | changed | Q(settlement__next_due_date__lte=through) | has_outdated_draw()
    return Contract.objects.filter(due, start_date__lte=through).order_by("point__code", "start_date")


def settle_contract(contract_id: int, through: date, now: datetime) -> bool:
    """Say whether there was anything to do. It is safe to run twice, or twice at once.

    The arithmetic comes before the lock, which on SQLite stops every other writer. It is done again under the lock
    if the contract has moved meanwhile.
    """
    through = min(through, last_ended_day(now))
    before = _state(contract_id)
    try:
        work = _work_if_unsettled(contract_id, through, now)
    except Exception:
        # Rows read on either side of someone else's change need not fit together.
        if _state(contract_id) == before:
            raise
        work = None
    with transaction.atomic():
        lock_contracts(Contract.objects.filter(pk=contract_id))
        if work is None or _state(contract_id) != before:
            work = _work_if_unsettled(contract_id, through, now)
        # Settling refreshes the pools anyway. Otherwise, a peer that has changed may yet move one.
        if work is None and refresh_drawn_pools(contract_id):
            work = _work_if_unsettled(contract_id, through, now)
        if work is None:
            return False
        for write in work.writes:
            write()
    # Afterwards, so that a member confirming a curve never waits for a settlement. It records what was just used.
    record_outcomes(work.dossier.contract.point, now, work.dossier.at_hand)
    return True


def _stopping_at_a_fault(contract_ids: list[int], through: date, now: datetime) -> list[int]:
    for contract_id in contract_ids:
        settle_contract(contract_id, through, now)
    return []


def settle_all(through: date, now: datetime, settle_round: Round = _stopping_at_a_fault) -> int:
    """Say how many were settled. One can move a pool that an earlier one drew on, hence the rounds."""
    through = min(through, last_ended_day(now))
    tried: set[int] = set()
    failed: set[int] = set()
    while waiting := [pk for pk in unsettled_contracts(through).values_list("pk", flat=True) if pk not in failed]:
        tried.update(waiting)
        failed.update(settle_round(waiting, through, now))
    return len(tried - failed)


def lock_contracts(contracts: QuerySet[Contract]) -> list[int]:
    """Until the transaction ends, nobody else settles or issues these."""
    return list(contracts.select_for_update(of=["self"], no_key=True).order_by("pk").values_list("pk", flat=True))


def _work_if_unsettled(contract_id: int, through: date, now: datetime) -> _Work | None:
    found = unsettled_contracts(through).select_related("point__member", "settlement").filter(pk=contract_id)
    # Most members have none, and this spares them a query.
    declarations = Declaration.objects.filter(member=OuterRef("point__member"))
    contract = found.annotate(has_declarations=Exists(declarations)).first()
    if contract is None:
        return None
    if hasattr(contract, "settlement"):
        # Going back would take settled periods for no longer due, and reverse them.
        through = max(through, contract.settlement.through_date)
    dossier = Dossier(contract, through, now)
    return _Work(dossier, work_out(dossier))


def _state(contract_id: int) -> object:
    """It differs once the contract's inputs have changed, or anyone has settled it or issued a document of it.

    A pool that moves needs no place here: the draw keeps the revision that was read, and so falls due again.
    """
    inputs = "point", "point__revision", "point__member__group"
    settled = "settlement__point_revision", "settlement__group", "settlement__through_date", "draws"
    revisions = Contract.objects.filter(pk=contract_id).order_by("draws").values_list(*inputs, *settled)
    numbers = Document.objects.filter(contract=contract_id).order_by("pk").values_list("pk", "sequence")
    return list(revisions), list(numbers)
