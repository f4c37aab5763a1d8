"""Issuing: a draft gets its number, its date and a copy of the parties, and is then frozen."""

from datetime import date, datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Max, Q
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from billing.documents.holds import outdated_drafts, refuse_if_held
from billing.documents.legal import legal_particulars, untaxed_lines
from billing.models import Contract, Document, NumberSeries, Statement, Supplier
from billing.models.documents import DocumentQuerySet
from billing.rules.cycles import last_month_closable_on_telemetry
from billing.settlement.settle import last_ended_day, lock_contracts, settle_contract
from curves.models import Member, SupplyPoint
from curves.models.points import mark_all_changed
from curves.refusals import Refusal
from curves.rules.clock import Period, local_date


def ready_drafts(through: date) -> DocumentQuerySet:
    return Document.objects.drafts().filter(is_ready=True, last_date__lte=through)


def scheduled_drafts(now: datetime) -> DocumentQuerySet:
    """What the schedule may issue by itself. Corrections wait for regular documents, while more are to come."""
    final = Q(on_distributor_readings=True) | Q(month__lte=last_month_closable_on_telemetry(local_date(now)))
    nothing_to_wait_for = Q(is_correction=False) | Q(contract__settlement__next_due_date=None)
    return ready_drafts(last_ended_day(now)).filter(final, nothing_to_wait_for)


def statements_to_issue(drafts: DocumentQuerySet) -> list[tuple[int, date]]:
    """Member id and month, in the order in which they should be numbered."""
    return list(drafts.order_by("month", "member__code").values_list("member_id", "month").distinct())


@transaction.atomic
def issue_month(member_id: int, month: date, now: datetime, *, among: DocumentQuerySet | None = None) -> list[Document]:
    """Issue a member's ready drafts of one month, all or none. Issuing again does nothing.

    Its contracts are settled first, so that no stale draft goes out. `among` narrows the drafts.
    """
    drafts = ready_drafts(last_ended_day(now)) if among is None else among
    drafts = drafts.filter(member=member_id, month=month)
    settle_again(drafts, month, now)
    return issue_settled(drafts, now)


def issue_settled(drafts: DocumentQuerySet, now: datetime) -> list[Document]:
    """`drafts` are of one member and month, and have been through `settle_again` in this transaction."""
    if (supplier := Supplier.objects.first()) is None:
        raise Refusal(_("Documents need the supplier's details. Enter them first."))
    documents = list(
        drafts.select_related("member", "contract__point")
        .prefetch_related("contract__terms")
        .order_by("contract__point__code", "start_date", "-kind")
    )
    if not documents:
        return []
    refuse_if_held(drafts, today := local_date(now))
    statement = _reopened_statement(documents[0].member, documents[0].month)
    untaxed = untaxed_lines(documents)
    for document in documents:
        terms = document.contract.plan_terms.on(document.last_date)
        document.issued_date, document.due_date = today, today + timedelta(terms.payment_days)
        document.language, document.statement = document.member.language, statement
        lines = [line for line in untaxed if line.document_id == document.pk]
        legal = legal_particulars(document, lines, today)
        # The stated terms name the declaration that the document really falls under.
        protocol = next((line.intent_protocol for line in lines if line.intent_protocol and not line.corrects_id), "")
        intent = {"intent_protocol": protocol, "intent_date": legal.get("declarations", {}).get(protocol)}
        stated = terms.model_dump(mode="json") | intent
        document.particulars = particulars_of(document, supplier) | legal | {"terms": stated}
    # Last, because every other issuer waits from here until the commit.
    for sequence, document in enumerate(documents, start=_take_numbers(today.year, len(documents))):
        document.year, document.sequence = today.year, sequence
        document.save()
    return documents


def settle_again(drafts: DocumentQuerySet, month: date, now: datetime) -> None:
    """Bring the drafts up to date, and keep them so until the caller's transaction ends."""
    contract_ids = lock_contracts(Contract.objects.filter(pk__in=drafts.values("contract")))
    if outdated := outdated_drafts(drafts, local_date(now)):
        mark_all_changed(SupplyPoint.objects.filter(supplies__contract__documents__in=outdated))
    for contract_id in contract_ids:
        settle_contract(contract_id, Period.month_of(month).last_day, now)


@transaction.atomic
def set_next_number(year: int, number: int) -> None:
    """For a supplier who moves in during a year."""
    series = _locked_series(year)
    last = Document.objects.filter(year=year).aggregate(last=Max("sequence"))["last"]
    if last and number != last + 1:
        raise Refusal(_("Documents of %(year)s have been issued, so their numbering cannot change.") % {"year": year})
    if number < 1:
        raise Refusal(_("Document numbers start from 1."))
    series.next_number = number
    series.save()


def _reopened_statement(member: Member, month: date) -> Statement:
    """Locked, and without the PDF that lacks the documents about to join it."""
    statement, _created = Statement.objects.select_for_update(no_key=True).get_or_create(member=member, month=month)
    if outdated := statement.pdf.name:
        transaction.on_commit(lambda: statement.pdf.storage.delete(outdated), robust=True)
        statement.pdf, statement.has_all_files = "", False
        statement.save(update_fields=["pdf", "has_all_files"])
    return statement


def _locked_series(year: int) -> NumberSeries:
    return NumberSeries.objects.select_for_update().get_or_create(year=year)[0]


def _take_numbers(year: int, count: int) -> int:
    """The first of them. They go back if the transaction fails, so the series has no gap."""
    series = _locked_series(year)
    series.next_number += count
    series.save()
    return series.next_number - count


def particulars_of(document: Document, supplier: Supplier) -> dict[str, Any]:
    contract = document.contract
    return {
        "supplier": model_to_dict(supplier, exclude=["issues_automatically"]),
        "member": model_to_dict(document.member, exclude=["id"]),
        "point": model_to_dict(contract.point, exclude=["id", "member"]),
        "contract": {"plan": contract.plan_code, "start": str(contract.start_date), "last": str(contract.last_date)},
    }
