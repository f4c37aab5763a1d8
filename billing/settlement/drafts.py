"""Drafting the difference between what is due and what was issued.

First bills, corrections and recovery from a crash are all this one subtraction.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import partial
from operator import attrgetter

from django.db.models import QuerySet

from billing.models import Blocker, Charge, Contract, Document, Line
from billing.models.settlements import Priced
from billing.rules.charges import DEDUCTED_CODES
from billing.rules.cycles import cycles
from billing.rules.money import vat_summaries
from billing.rules.taxes import STAMP_DUTY
from billing.settlement.causes import name_causes
from billing.settlement.dossier import Dossier
from billing.settlement.rows import Write, content
from billing.settlement.stamp_duty import with_stamp_duty
from billing.wording import CHARGE_NAMES
from curves.derived_rows import Insertion, new_row
from curves.models import SupplyPoint
from curves.prepared import prepared
from curves.rules.clock import Period
from curves.rules.readings import Source

_LINE_ORDER = {code: place for place, code in enumerate(CHARGE_NAMES)}
_PRICED = [field.name for field in Priced._meta.fields]
_priced_values = attrgetter(*_PRICED)
WithLines = tuple[Document, list[Line]]


def drafting_differences(dossier: Dossier, charges: list[Charge], blockers: list[Blocker]) -> list[Write]:
    contract, series, through = dossier.contract, dossier.facts.series, dossier.through
    stored = _stored_documents(contract)
    issued = [document for document, _ in stored if document.sequence]
    billed = [line for document, lines in stored if document.sequence for line in lines]
    all_cycles = cycles(contract.period, dossier.facts.terms)
    cycle_of = {month.last_month: cycle for cycle in all_cycles for month in cycle.months()}
    # The document that a late line refers to: its cycle's first.
    originals = {document.start_date: document for document in reversed(issued)}
    held = {cycle_of.get(blocker.month) for blocker in blockers if not blocker.code}
    ready = {cycle for cycle in all_cycles if cycle.last_day <= through and cycle not in held}

    regular: dict[Period, list[Line]] = defaultdict(list)
    corrections = []
    for line in _differences(contract, charges, blockers, billed):
        cycle = cycle_of.get(line.month)
        if cycle and cycle.start not in originals:
            regular[cycle].append(line)
        else:
            line.corrects_id = line.corrects_id or (originals[cycle.start].pk if cycle else None)
            corrections.append(line)
    writes = name_causes(dossier, corrections, charges, billed)

    alone = None
    if corrections:
        last_closed = max(document.period for document in issued)
        if host := min((cycle for cycle in ready if cycle.start >= last_closed.end), default=None):
            regular[host] += corrections
        else:
            regular[alone := last_closed] += corrections

    wanted: list[WithLines] = []
    # Totals come only from the distributor.
    by_totals = contract.point.meter != SupplyPoint.Meter.INTERVAL
    for cycle, lines in sorted(regular.items()):
        readings = series[cycle]
        for kind, listed in _by_kind(lines).items():
            own = with_stamp_duty(listed, cycle) if kind == Document.Kind.INVOICE else listed
            summaries = vat_summaries((line.vat_percent, line.amount_cents) for line in own)
            document = new_row(
                Document,
                contract_id=contract.pk,
                member_id=contract.point.member_id,
                kind=kind,
                month=cycle.last_month,
                start_date=cycle.start,
                last_date=cycle.last_day,
                is_correction=cycle == alone,
                is_ready=cycle == alone or cycle in ready,
                on_distributor_readings=by_totals or bool((readings.source == Source.DISTRIBUTOR).all()),
                on_estimated_readings=bool(readings.estimated.any()),
                net_cents=sum(summary.base_cents for summary in summaries),
                vat_cents=sum(summary.vat_cents for summary in summaries),
                particulars={},
            )
            wanted.append((document, own))
    drafts = [(document, lines) for document, lines in stored if not document.sequence]
    return writes + _replacing_drafts(contract, drafts, wanted)


def _stored_documents(contract: Contract) -> list[WithLines]:
    """Issued ones come in the order of their numbers."""
    found: dict[int, WithLines] = {document.pk: (document, []) for document in _documents(contract.pk)}
    # By id: without fresh statistics, PostgreSQL would answer a join by reading every line.
    for line in Line.objects.filter(document__in=found) if found else ():
        found[line.document_id][1].append(line)
    return list(found.values())


@prepared
def _documents(contract_id: int) -> QuerySet[Document]:
    return Document.objects.filter(contract=contract_id).order_by("year", "sequence")


@prepared
def _document_ids(contract_id: int) -> QuerySet[Document, tuple[int]]:
    return Document.objects.filter(contract=contract_id).order_by("pk").values_list("pk")


def _differences(
    contract: Contract, charges: list[Charge], blockers: list[Blocker], billed: list[Line]
) -> Iterator[Line]:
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


def _by_kind(lines: list[Line]) -> dict[str, list[Line]]:
    """What the member owes goes on the invoice, and what it is owed on the credit note."""
    lines = sorted(lines, key=lambda line: (bool(line.corrects_id), line.month, _LINE_ORDER[line.code], line.key))
    # An invoice cannot come to less than nothing, so deductions that outweigh it become credits.
    can_deduct = sum(line.amount_cents for line in lines if line.amount_cents > 0 or _is_deduction(line)) > 0
    split: dict[str, list[Line]] = {Document.Kind.INVOICE: [], Document.Kind.CREDIT_NOTE: []}
    invoiced, credited = split.values()
    for line in lines:
        (invoiced if line.amount_cents > 0 or (can_deduct and _is_deduction(line)) else credited).append(line)
    return {kind: own for kind, own in split.items() if own}


def _is_deduction(line: Line) -> bool:
    return line.code in DEDUCTED_CODES and not line.corrects_id


def _replacing_drafts(contract: Contract, stored: list[WithLines], wanted: list[WithLines]) -> list[Write]:
    """A draft that would come out the same is left as it is."""

    def whole(document: Document, lines: list[Line]) -> tuple[object, ...]:
        return content(document), *(content(line, "document_id") for line in lines)

    obsolete = {whole(document, lines): document.pk for document, lines in stored}
    new = [draft for draft in wanted if not obsolete or obsolete.pop(whole(*draft), None) is None]
    writes: list[Write] = []
    if obsolete:
        writes.append(Document.objects.drafts().filter(pk__in=obsolete.values()).delete)
    if new:
        documents = Insertion([document for document, _ in new])
        lines = Insertion([line for _, own in new for line in own])
        writes += documents.run, partial(_insert_lines, contract, lines, [len(own) for _, own in new])
    return writes


def _insert_lines(contract: Contract, lines: Insertion, counts: list[int]) -> None:
    """So many for each of the documents just stored. The contract is locked, so those are its latest."""
    latest = zip(_document_ids(contract.pk)[-len(counts) :], counts, strict=True)
    lines.run(document_id=[document_id for (document_id,), count in latest for _ in range(count)])
