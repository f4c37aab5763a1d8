"""Putting the differences on draft documents: each cycle's own lines, and corrections on the next that is ready."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date

from billing.models import Blocker, Charge, Document, Line
from billing.rules.charges import DEDUCTED_CODES
from billing.rules.cycles import cycles
from billing.rules.money import vat_summaries
from billing.settlement.causes import name_causes
from billing.settlement.differences import differences
from billing.settlement.dossier import Dossier
from billing.settlement.rows import Write
from billing.settlement.stamp_duty import with_stamp_duty
from billing.settlement.stored_documents import WithLines, replacing_drafts
from billing.wording import CHARGE_NAMES
from curves.db.derived_rows import new_row
from curves.rules.clock import Period
from curves.rules.readings import Source

_LINE_ORDER = {code: place for place, code in enumerate(CHARGE_NAMES)}


def drafting_differences(
    dossier: Dossier, charges: list[Charge], blockers: list[Blocker], excluded_weeks: Collection[date] = ()
) -> list[Write]:
    contract = dossier.contract
    stored = dossier.documents
    issued = [document for document, _ in stored if document.sequence]
    billed = [line for document, lines in stored if document.sequence for line in lines]
    all_cycles = cycles(contract.period, dossier.facts.terms)
    cycle_of = {month.last_month: cycle for cycle in all_cycles for month in cycle.months()}
    held = {cycle_of.get(blocker.month) for blocker in blockers if not blocker.code}
    ready = {cycle for cycle in all_cycles if cycle.last_day <= dossier.through and cycle not in held}

    by_cycle, corrections = _sorted_out(differences(contract, charges, blockers, billed), cycle_of, issued)
    writes = name_causes(dossier, corrections, charges, billed, blockers, excluded_weeks)
    alone = None
    if corrections:
        last_closed = max(document.period for document in issued)
        if host := min((cycle for cycle in ready if cycle.start >= last_closed.end), default=None):
            by_cycle[host] += corrections
        else:
            by_cycle[alone := last_closed] += corrections

    wanted = [
        draft
        for cycle, lines in sorted(by_cycle.items())
        for draft in _drafts(
            dossier, cycle, lines, is_correction=cycle == alone, is_ready=cycle == alone or cycle in ready
        )
    ]
    drafts = [(document, lines) for document, lines in stored if not document.sequence]
    return writes + replacing_drafts(contract, drafts, wanted)


def _sorted_out(
    lines: Iterable[Line], cycle_of: Mapping[date, Period], issued: list[Document]
) -> tuple[defaultdict[Period, list[Line]], list[Line]]:
    """The lines of each cycle that has not been issued, and the rest, which are corrections."""
    # The document that a late line refers to: its cycle's first.
    originals = {document.start_date: document for document in reversed(issued)}
    by_cycle, corrections = defaultdict(list), []
    for line in lines:
        cycle = cycle_of.get(line.month)
        if cycle and cycle.start not in originals:
            by_cycle[cycle].append(line)
        else:
            line.corrects_id = line.corrects_id or (originals[cycle.start].pk if cycle else None)
            corrections.append(line)
    return by_cycle, corrections


def _drafts(
    dossier: Dossier, cycle: Period, lines: list[Line], *, is_correction: bool, is_ready: bool
) -> Iterator[WithLines]:
    contract, readings = dossier.contract, dossier.facts.series[cycle]
    # Totals come only from the distributor.
    by_totals = not dossier.facts.has_interval_meter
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
            is_correction=is_correction,
            is_ready=is_ready,
            on_distributor_readings=by_totals or bool((readings.source == Source.DISTRIBUTOR).all()),
            on_estimated_readings=bool(readings.estimated.any()),
            net_cents=sum(summary.base_cents for summary in summaries),
            vat_cents=sum(summary.vat_cents for summary in summaries),
            particulars={},
        )
        yield document, own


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
