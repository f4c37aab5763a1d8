"""Working out a preview's euros: settle some contracts with the action and without it, and compare."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

from django.db import OperationalError, connection, transaction

from billing.previews.amounts import Amounts, changes_between, moved_peers, settled_amounts
from portal.actions.effects import Effect

# A rehearsal holds SQLite's one write lock, so each is kept to a second or two.
CONTRACTS_AT_ONCE = 6
_LOCK_NOT_AVAILABLE = "55P03"


@dataclass
class Rehearsed(Exception):
    """Raised inside the action's transaction, to carry the amounts out of it as it rolls back."""

    contract_ids: list[int]
    after: dict[int, Amounts]
    peer_ids: list[int]


def rehearse(effect: Effect, now: datetime) -> Rehearsed:
    """With the action's changes in place."""
    contract_ids = effect.waiting_ids[:CONTRACTS_AT_ONCE]
    with _giving_way():
        return Rehearsed(contract_ids, settled_amounts(contract_ids, now), moved_peers(contract_ids, now))
    return Rehearsed([], {}, [])


def add_amounts(effect: Effect, rehearsed: Rehearsed, now: datetime) -> None:
    """Once the action's changes are gone. What was waiting to be settled anyway is no effect of the action."""
    with _giving_way():
        before = settled_amounts(rehearsed.contract_ids, now)
        reached = [*effect.waiting_ids, *rehearsed.peer_ids, *moved_peers(rehearsed.contract_ids, now)]
        effect.contracts += changes_between(before, rehearsed.after)
        for pk, after in rehearsed.after.items():
            if months := after.blocked & before.get(pk, after).blocked:
                effect.blocked_months.setdefault(after.member_id, set()).update(months)
        effect.done_ids += rehearsed.contract_ids
        done = set(effect.done_ids)
        effect.waiting_ids = [pk for pk in dict.fromkeys(reached) if pk not in done]


@contextmanager
def _giving_way() -> Iterator[None]:
    """The block is rolled back. It is cut short if it must wait for a lock, and its contracts stay for the job.

    An action holds its point before it settles the contract, and issuing takes the two the other way round. So a
    rehearsal that waited could deadlock, and PostgreSQL might end the real work instead of it.
    """
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SET LOCAL lock_timeout = '20ms'")
            yield
            transaction.set_rollback(True)
    except OperationalError as fault:
        if getattr(fault.__cause__, "sqlstate", None) != _LOCK_NOT_AVAILABLE:
            raise
