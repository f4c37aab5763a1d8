"""A member's account: what is owed, the monthly statements with their documents, and the payments."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from io import BytesIO
from itertools import islice

from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from billing.accounts.ledger import Ledger, Status, ledger_of
from billing.documents import files
from billing.models import Contract, Document, Statement, Supplier
from curves.models import User
from curves.rules.clock import local_date
from portal.actions.telling import announcements
from portal.http import Request

LATEST_SHOWN = 6


@dataclass(frozen=True)
class Summary:
    pk: int
    month: date
    documents: list[Document]
    status: Status
    open_cents: int
    due_dates: list[date]
    """Of what is open. There are several when contracts have different terms, or a correction came later."""

    @property
    def total_cents(self) -> int:
        return sum(document.total_cents for document in self.documents)


def summaries(person: User, limit: int | None = None) -> list[Summary]:
    """Latest first."""
    return list(islice(_summaries(_ledger_of(person)), limit))


def _summaries(ledger: Ledger) -> Iterator[Summary]:
    by_statement = defaultdict(list)
    for document in ledger.documents:
        assert document.statement_id
        by_statement[document.month, document.statement_id].append(document)
    for (month, pk), documents in sorted(by_statement.items(), reverse=True):
        due_dates = sorted({invoice.due_date for invoice in ledger.open_invoices_of(pk)})
        yield Summary(pk, month, documents, ledger.status_of(pk), ledger.open_cents_of(pk), due_dates)


def _ledger_of(person: User) -> Ledger:
    today = local_date(timezone.now())
    return ledger_of(person.member_id, today) if person.member_id else Ledger([], [], today)


@login_required
@require_safe
def statements(request: Request) -> HttpResponse:
    ledger = _ledger_of(request.user)
    every, most = list(_summaries(ledger)), None if "all" in request.GET else LATEST_SHOWN
    shown, payments = every[:most], ledger.payments[:most]
    billed = Contract.objects.filter(documents__member=request.user.member_id or 0).distinct()
    points = {contract.pk: contract.point for contract in billed.select_related("point")}
    context = {
        "ledger": ledger,
        "statements": [(each, [(own, points[own.contract_id]) for own in each.documents]) for each in shown],
        "announcements": announcements(request.user.member_id or 0),
        "payments": payments,
        "has_earlier": len(shown) < len(every) or len(payments) < len(ledger.payments),
        "earlier_open_cents": sum(each.open_cents for each in every[len(shown) :]),
        "supplier": Supplier.objects.first(),
    }
    return render(request, "member/statements.html", context)


@never_cache
@login_required
@require_safe
def statement_pdf(request: Request, pk: int) -> FileResponse:
    statement = get_object_or_404(_statements_of(request.user), pk=pk)
    return _download(files.statement_pdf(statement), files.statement_filename(statement))


@never_cache
@login_required
@require_safe
def document_pdf(request: Request, pk: int) -> FileResponse:
    document = get_object_or_404(Document.objects.issued(), pk=pk, statement__in=_statements_of(request.user))
    return _download(files.document_pdf(document), files.document_filename(document, "pdf"))


def _statements_of(person: User) -> QuerySet[Statement]:
    return Statement.objects.filter(member=person.member_id) if person.member_id else Statement.objects.none()


def _download(content: bytes, filename: str) -> FileResponse:
    return FileResponse(BytesIO(content), as_attachment=True, filename=filename, content_type="application/pdf")
