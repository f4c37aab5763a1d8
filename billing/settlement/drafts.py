"""Drafting the difference between what is due and what was issued.

First bills, corrections and recovery from a crash are all this one subtraction.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from billing.models import Blocker, Charge, Contract, Document, Line
from billing.models.settlements import Priced
from billing.rules.charges import DEDUCTED_CODES
from billing.rules.cycles import cycles
from billing.rules.money import vat_summaries
from billing.rules.taxes import STAMP_DUTY
from billing.settlement.causes import name_causes
from billing.settlement.rows import content
from billing.settlement.stamp_duty import with_stamp_duty
from billing.wording import CHARGE_NAMES
from curves.models import SupplyPoint
from curves.rules.clock import Period
from curves.rules.readings import Series, Source

_LINE_ORDER = {code: place for place, code in enumerate(CHARGE_NAMES)}
Draft = tuple[Document, list[Line]]


def draft_differences(
    contract: Contract, charges: list[Charge], blockers: list[Blocker], series: Series, through: date
) -> None:
    issued = list(contract.documents.issued().prefetch_related("lines"))
    all_cycles = cycles(contract.period, contract.plan_terms)
    cycle_of = {month.start.replace(day=1): cycle for cycle in all_cycles for month in cycle.months()}
    # The document that a late line refers to: its cycle's first.
    originals = {document.start_date: document for document in reversed(issued)}
    held = {cycle_of.get(blocker.month) for blocker in blockers if not blocker.code}
    ready = {cycle for cycle in all_cycles if cycle.last_day <= through and cycle not in held}

    regular: dict[Period, list[Line]] = defaultdict(list)
    corrections = []
    for line in _differences(contract, charges, blockers, issued):
        cycle = cycle_of.get(line.month)
        if cycle and cycle.start not in originals:
            regular[cycle].append(line)
        else:
            line.corrects = line.corrects or (originals[cycle.start] if cycle else None)
            corrections.append(line)
    name_causes(contract, corrections, charges, issued, series)

    alone = None
    if corrections:
        last_closed = max(document.period for document in issued)
        if host := min((cycle for cycle in ready if cycle.start >= last_closed.end), default=None):
            regular[host] += corrections
        else:
            regular[alone := last_closed] += corrections

    wanted: list[Draft] = []
    # Totals come only from the distributor.
    by_totals = contract.point.meter != SupplyPoint.Meter.INTERVAL
    for cycle, lines in sorted(regular.items()):
        for kind, listed in _by_kind(lines).items():
            own = with_stamp_duty(listed, cycle) if kind == Document.Kind.INVOICE else listed
            summaries = vat_summaries((line.vat_percent, line.amount_cents) for line in own)
            document = Document(
                contract=contract,
                member_id=contract.point.member_id,
                kind=kind,
                month=cycle.last_day.replace(day=1),
                start_date=cycle.start,
                last_date=cycle.last_day,
                is_correction=cycle == alone,
                is_ready=cycle == alone or cycle in ready,
                on_distributor_readings=by_totals or bool((series[cycle].source == Source.DISTRIBUTOR).all()),
                on_estimated_readings=bool(series[cycle].estimated.any()),
                net_cents=sum(summary.base_cents for summary in summaries),
                vat_cents=sum(summary.vat_cents for summary in summaries),
            )
            wanted.append((document, own))
    _replace_drafts(contract, wanted)


def _differences(
    contract: Contract, charges: list[Charge], blockers: list[Blocker], issued: list[Document]
) -> Iterator[Line]:
    due = {charge.key: charge for charge in charges if charge.month > (contract.billed_through or date.min)}
    history = defaultdict(list)
    for document in issued:
        for line in document.lines.all():
            if line.code != STAMP_DUTY:
                history[line.key].append(line)
    for key in due.keys() | history.keys():
        charge, earlier = due.get(key), history.get(key, [])
        if charge is None and any(blocker.covers(earlier[-1]) for blocker in blockers):
            continue
        billed_cents = sum(line.amount_cents for line in earlier)
        if difference := (charge.amount_cents if charge else 0) - billed_cents:
            line = Line(**{field.name: getattr(charge or earlier[-1], field.name) for field in Priced._meta.fields})
            line.amount_cents, line.quantity = difference, charge.quantity if charge else Decimal(0)
            if earlier:
                line.corrects, line.previous_cents = earlier[0].document, billed_cents
                line.previous_quantity, line.previous_price_eur = earlier[-1].quantity, earlier[-1].price_eur
            yield line


def _by_kind(lines: list[Line]) -> dict[str, list[Line]]:
    """What the member owes goes on the invoice, and what it is owed on the credit note."""
    lines = sorted(lines, key=lambda line: (bool(line.corrects), line.month, _LINE_ORDER[line.code], line.key))
    invoiced = [line for line in lines if line.amount_cents > 0 or (line.code in DEDUCTED_CODES and not line.corrects)]
    # An invoice cannot come to less than nothing, so deductions that outweigh it become credits.
    if sum(line.amount_cents for line in invoiced) <= 0:
        invoiced = [line for line in invoiced if line.amount_cents > 0]
    split: dict[str, list[Line]] = {
        Document.Kind.INVOICE: invoiced,
        Document.Kind.CREDIT_NOTE: [line for line in lines if line not in invoiced],
    }
    return {kind: own for kind, own in split.items() if own}


def _replace_drafts(contract: Contract, wanted: list[Draft]) -> None:
    """A draft that would come out the same is left as it is."""

    def whole(document: Document, lines: list[Line]) -> tuple[object, ...]:
        return content(document), *(content(line, "document_id") for line in lines)

    stored = contract.documents.drafts()
    obsolete = {whole(draft, list(draft.lines.all())): draft.pk for draft in stored.prefetch_related("lines")}
    new = [draft for draft in wanted if obsolete.pop(whole(*draft), None) is None]
    stored.filter(pk__in=obsolete.values()).delete()
    Document.objects.bulk_create(document for document, _ in new)
    for document, lines in new:
        for line in lines:
            line.document = document
    Line.objects.bulk_create(line for _, lines in new for line in lines)
