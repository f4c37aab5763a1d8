"""What is due less what was issued. First bills, corrections and recovery from a crash are all this one subtraction."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from operator import attrgetter

from billing.models import Blocker, Charge, Contract, Line
from billing.models.settlements import Priced
from billing.rules.taxes import STAMP_DUTY
from curves.db.derived_rows import new_row

_PRICED = [field.name for field in Priced._meta.fields]
_priced_values = attrgetter(*_PRICED)


def differences(
    contract: Contract, charges: list[Charge], blockers: list[Blocker], billed: list[Line]
) -> Iterator[Line]:
    """What was billed for a line that is now blocked stands."""
    due = {charge.key: charge for charge in charges if charge.month > (contract.billed_through or date.min)}
    history = defaultdict(list)
    for line in billed:
        if line.code != STAMP_DUTY:
            history[line.key].append(line)
    for key in due.keys() | history.keys():
        charge, earlier = due.get(key), history.get(key, [])
        if charge is None and any(blocker.covers(earlier[-1]) for blocker in blockers):
            continue
        billed_cents = sum(line.amount_cents for line in earlier)
        if difference := (charge.amount_cents if charge else 0) - billed_cents:
            line = new_row(Line, **dict(zip(_PRICED, _priced_values(charge or earlier[-1]), strict=True)))
            line.amount_cents, line.quantity = difference, charge.quantity if charge else Decimal(0)
            if earlier:
                line.corrects_id, line.previous_cents = earlier[0].document_id, billed_cents
                line.previous_quantity, line.previous_price_eur = earlier[-1].quantity, earlier[-1].price_eur
            yield line
