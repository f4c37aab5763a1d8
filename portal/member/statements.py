"""A member's monthly statements, and the issued documents in them."""

from dataclasses import dataclass
from datetime import date
from io import BytesIO

from django.contrib.auth.decorators import login_required
from django.db.models import Prefetch, QuerySet
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from billing.documents import files
from billing.models import Document, Statement
from curves.models import User
from portal.http import Request


@dataclass(frozen=True)
class Summary:
    pk: int
    month: date
    documents: list[Document]

    @property
    def total_cents(self) -> int:
        return sum(document.total_cents for document in self.documents)

    @property
    def credit_cents(self) -> int:
        """What the total comes to in the member's favour, if it does."""
        return max(-self.total_cents, 0)

    @property
    def due_dates(self) -> list[date]:
        """There are several when contracts have different terms, or a correction came later."""
        return sorted({each.due_date for each in self.documents if each.due_date and each.total_cents > 0})


def summaries(person: User, limit: int | None = None) -> list[Summary]:
    """Latest first."""
    issued = Document.objects.issued().select_related("contract__point").defer("particulars")
    found = _statements_of(person).prefetch_related(Prefetch("documents", issued))[:limit]
    return [Summary(statement.pk, statement.month, list(statement.documents.all())) for statement in found]


@login_required
@require_safe
def statements(request: Request) -> HttpResponse:
    return render(request, "member/statements.html", {"statements": summaries(request.user)})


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
