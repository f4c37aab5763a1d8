"""How a contract's true-ups stand on the months that have ended. Nothing is stored, and nothing here is billed."""

from dataclasses import dataclass
from datetime import date

from billing import wording
from billing.models import Charge, Contract, Line
from billing.previews.flags import Flag, flags_of
from billing.rules.charges import Due
from billing.settlement import pools
from billing.settlement.facts import facts_of
from billing.settlement.outcome import charge_of
from curves.rules.clock import Period


@dataclass(frozen=True)
class Projection:
    so_far: Period
    lines: list[Charge]
    """Those that are on no document yet."""
    waiting: list[tuple[str, str]]
    """The name of each true-up that cannot be worked out, and why."""
    flags: list[Flag]

    @property
    def total_cents(self) -> int:
        return sum(line.amount_cents for line in self.lines)


def projection(contract: Contract, through: date) -> Projection | None:
    """None until the contract's first month has ended."""
    if not (so_far := pools.ended_months(contract, through)):
        return None
    facts = facts_of(contract, so_far.last_day)
    accrued = [*contract.plan.accrued(facts, so_far), *pools.accrued(contract, facts, so_far)]
    waiting = [each for each in accrued if not isinstance(each, Due)]
    lines = [charge_of(contract, due, facts.terms.latest) for due in accrued if isinstance(due, Due)]
    billed = set(Line.objects.filter(document__in=contract.documents.issued()).values_list("month", "code", "part"))
    return Projection(
        so_far=so_far,
        lines=[line for line in lines if (line.month, line.code, line.part) not in billed],
        waiting=[(wording.charge_name(each.code), wording.missing(each.missing)) for each in waiting],
        flags=flags_of(contract, facts, so_far),
    )
