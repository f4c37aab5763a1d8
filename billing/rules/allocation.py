"""Which invoices a member's credit notes and payments have settled. It is worked out afresh, never stored."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, order=True)
class Debt:
    due_date: date
    key: int
    cents: int
    statement_id: int | None


@dataclass(frozen=True)
class Credit:
    """A credit note or a payment. A refund is a negative one, of no statement."""

    cents: int
    statement_id: int | None = None


@dataclass(frozen=True)
class Allocation:
    open_cents: dict[int, int]
    """What is left to pay, by each debt's key."""
    spare_cents: int
    """Credit that no debt needs. Negative when money was refunded that turned out to be owed."""


def allocate(debts: Iterable[Debt], credits: Iterable[Credit]) -> Allocation:
    """A credit goes first to its own statement's debts. What is left, less refunds, goes to the earliest due."""
    in_order = sorted(debts)
    funds: Counter[int | None] = Counter()
    for credit in credits:
        funds[credit.statement_id] += credit.cents
    open_cents = {debt.key: debt.cents for debt in in_order}

    def pay(debt: Debt, available_cents: int) -> int:
        taken = min(open_cents[debt.key], max(available_cents, 0))
        open_cents[debt.key] -= taken
        return available_cents - taken

    for debt in in_order:
        if debt.statement_id is not None:
            funds[debt.statement_id] = pay(debt, funds[debt.statement_id])
    spare_cents = funds.total()
    for debt in in_order:
        spare_cents = pay(debt, spare_cents)
    return Allocation(open_cents, spare_cents)
