"""Working out all that one settlement has to store."""

from decimal import Decimal
from functools import partial

from billing.models import Blocker, Charge, Contract, Score, Settlement
from billing.rules.bonuses import Result, Status
from billing.rules.charges import Blocked, Due
from billing.rules.money import rounded
from billing.rules.terms import Terms
from billing.settlement.dossier import Dossier
from billing.settlement.drafts import drafting_differences
from billing.settlement.due import everything_due
from billing.settlement.intent import protocols_of
from billing.settlement.pools import settle_pools
from billing.settlement.rows import Write, replacing_rows
from curves.db.derived_rows import new_row

PRINTED_PLACES = 8


def work_out(dossier: Dossier) -> list[Write]:
    """It needs no lock. Only the shares of pools, which are a cache, are stored at once."""
    contract, facts, through = dossier.contract, dossier.facts, dossier.through
    results, lines = everything_due(dossier)
    pooled, drawing = settle_pools(contract, facts, through)
    lines += pooled

    protocol_of = protocols_of(dossier)
    charges = [
        charge_of(contract, due, facts.terms.on(max(due.month, contract.start_date)), protocol_of(due))
        for due in lines
        if isinstance(due, Due)
    ]
    blockers = [_blocker(contract, blocked) for blocked in lines if isinstance(blocked, Blocked)]

    excluded_weeks = {result.period.start for result in results if result.status == Status.EXCLUDED}
    periods = (*contract.period.weeks(), *contract.period.months(), *contract.period.years())
    settlement = Settlement(
        contract_id=contract.pk,
        point_revision=contract.point.revision,
        group=contract.point.member.group,
        through_date=through,
        next_due_date=min((period.last_day for period in periods if period.last_day > through), default=None),
    )
    return [
        *drawing,
        *replacing_rows(Score, contract, [_score(contract, result) for result in results]),
        *replacing_rows(Charge, contract, charges),
        *replacing_rows(Blocker, contract, blockers),
        *drafting_differences(dossier, charges, blockers, excluded_weeks),
        partial(settlement.save, force_insert=not hasattr(contract, "settlement")),
    ]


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


def charge_of(contract: Contract, due: Due, terms: Terms, protocol: str | None = None) -> Charge:
    """`protocol` is that of the declaration of intent that it falls under: by default, the one among the terms."""
    protocol = terms.intent_protocol if protocol is None else protocol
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
        vat_percent=Decimal(0) if protocol else terms.vat_percent,
        intent_protocol=protocol,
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
