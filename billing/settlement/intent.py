"""Which declaration of intent each line falls under. What was issued keeps its own, and the rest takes today's."""

from collections import Counter
from collections.abc import Callable
from datetime import date

from billing.models import Declaration
from billing.models.declarations import protocol_on
from billing.rules.charges import Due
from billing.rules.cycles import cycles
from billing.rules.taxes import STAMP_DUTY
from billing.settlement.dossier import Dossier
from curves.rules.clock import local_date


def protocols_of(dossier: Dossier) -> Callable[[Due], str]:
    """It gives an empty protocol for a line that bears VAT."""
    contract, todays = dossier.contract, ""
    if getattr(contract, "has_declarations", True):
        declarations = list(Declaration.objects.filter(member=contract.point.member_id))
        todays = protocol_on(declarations, local_date(dossier.now))
    issued = [(document, lines) for document, lines in dossier.documents if document.sequence]
    billed = [line for _, lines in issued for line in lines if line.code != STAMP_DUTY]
    if not todays and not any(line.intent_protocol for line in billed):
        return lambda due: ""

    # The first release could take a line back and bill it under another declaration, so what still stands comes last.
    standing: Counter[object] = Counter()
    for line in billed:
        standing[line.key] += line.amount_cents
    billed.sort(key=lambda line: bool(standing[line.key]))
    by_item = {(line.month, line.code, line.part): line.intent_protocol for line in billed}
    of_months = {line.month: line.intent_protocol for line in billed}

    # A line that comes late to an issued cycle goes with the others of its month, or else of its cycle.
    by_month: dict[date, str] = {}
    closed = {document.start_date for document, _ in issued}
    for cycle in cycles(contract.period, dossier.facts.terms):
        if cycle.start in closed:
            months = [month.last_month for month in cycle.months()]
            of_cycle = next((of_months[month] for month in months if month in of_months), "")
            by_month |= {month: of_months.get(month, of_cycle) for month in months}
    return lambda due: by_item.get((due.month, due.code, due.part), by_month.get(due.month, todays))
