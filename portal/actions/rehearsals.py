"""Working out a preview's euros: settle some contracts with the action and without it, and compare."""

from dataclasses import dataclass
from datetime import datetime

from django.db import transaction

from billing.previews.amounts import Amounts, changes_between, moved_peers, settled_amounts
from portal.actions.effects import Effect

# A rehearsal holds SQLite's one write lock, so each is kept to a second or two.
CONTRACTS_AT_ONCE = 6


@dataclass
class Rehearsed(Exception):
    """Raised inside the action's transaction, to carry the amounts out of it as it rolls back."""

    contract_ids: list[int]
    after: dict[int, Amounts]
    peer_ids: list[int]


def rehearse(effect: Effect, now: datetime) -> Rehearsed:
    """With the action's changes in place."""
    contract_ids = effect.waiting_ids[:CONTRACTS_AT_ONCE]
    after = settled_amounts(contract_ids, now)
    return Rehearsed(contract_ids, after, moved_peers() if contract_ids else [])


def add_amounts(effect: Effect, rehearsed: Rehearsed, now: datetime) -> None:
    """Once the action's changes are gone. What was waiting to be settled anyway is no effect of the action."""
    with transaction.atomic():
        before = settled_amounts(rehearsed.contract_ids, now)
        transaction.set_rollback(True)
    effect.contracts += changes_between(before, rehearsed.after)
    for pk, after in rehearsed.after.items():
        if months := after.blocked & before.get(pk, after).blocked:
            effect.blocked_months.setdefault(after.member_id, set()).update(months)
    effect.done_ids += rehearsed.contract_ids
    done = set(effect.done_ids)
    effect.waiting_ids = [pk for pk in dict.fromkeys([*effect.waiting_ids, *rehearsed.peer_ids]) if pk not in done]
