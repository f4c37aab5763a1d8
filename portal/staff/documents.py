"""Documents and statements: read and downloaded here, written only by settling and issuing."""

from io import BytesIO
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import F, QuerySet, Sum
from django.http import FileResponse, Http404
from django.urls import URLPattern, path
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from billing.documents import files
from billing.models import Document, Statement
from curves import wording
from portal.http import Request
from portal.staff.base import Link, RecordAdmin
from portal.staff.documents_for_accounts import FilesForAccounts
from portal.staff.month_close import CloseMonth


class PrintedAdmin(RecordAdmin):
    """For records that have a PDF."""

    date_hierarchy = "month"
    list_select_related = ["member"]

    def pdf_of(self, subject: Any) -> tuple[str, bytes]:
        """Its file name and content."""
        raise NotImplementedError

    def get_urls(self) -> list[URLPattern]:
        download = path("<int:pk>/pdf/", self.admin_site.admin_view(self.download), name=self._url_name("pdf"))
        return [download, *super().get_urls()]

    def download(self, request: Request, pk: int) -> FileResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (subject := self.get_object(request, str(pk))) is None:
            raise Http404
        filename, content = self.pdf_of(subject)
        return FileResponse(BytesIO(content), as_attachment=True, filename=filename)

    def object_links(self, request: Request, subject: Any) -> list[Link]:
        download = [Link(_("Download the PDF"), "download", self.url("pdf", subject.pk))]
        return download + super().object_links(request, subject)

    @admin.display(description="PDF")
    def download_link(self, subject: Any) -> str:
        return format_html('<a class="text-link" href="{}">PDF</a>', self.url("pdf", subject.pk))

    @admin.display(description=_("month"), ordering="month")
    def billed_month(self, subject: Document | Statement) -> str:
        return wording.month(subject.month)


class StageFilter(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "stage"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return [("draft", _("Drafts")), ("issued", _("Issued documents"))]

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(sequence__isnull=self.value() == "draft") if self.value() else queryset


@admin.register(Document)
class DocumentAdmin(PrintedAdmin):
    list_display = ["title", "member", "point", "billed_month", "issued_date", "total", "download_link"]
    list_filter = [StageFilter, "kind", "is_correction"]
    list_select_related = ["member", "contract__point"]
    search_fields = ["member__name", "member__code", "contract__point__code"]
    ordering = ["-month", F("year").desc(nulls_first=True), "-sequence"]
    fields = ["member", "contract", "days", "issued_date", "due_date", "on_distributor_readings"]
    change_form_after_template = "staff/document.html"
    pages = [CloseMonth, FilesForAccounts]

    def get_search_results(self, request: Request, queryset: QuerySet[Document], search_term: str) -> Any:
        year, _slash, sequence = search_term.strip().partition("/")
        if all(part.isdecimal() and len(part) < 10 for part in (year, sequence)):
            return queryset.filter(year=int(year), sequence=int(sequence)), False
        return super().get_search_results(request, queryset, search_term)

    def pdf_of(self, subject: Document) -> tuple[str, bytes]:
        return files.document_filename(subject, "pdf"), files.document_pdf(subject)

    def object_context(self, request: Request, subject: Document) -> dict[str, Any]:
        return {"lines": subject.lines.select_related("corrects")}

    @admin.display(description=_("document"))
    def title(self, document: Document) -> str:
        return str(document)

    @admin.display(description=_("supply point"), ordering="contract__point__code")
    def point(self, document: Document) -> str:
        return document.contract.point.code

    @admin.display(description=_("days"))
    def days(self, document: Document) -> str:
        return wording.days(document.period)

    @admin.display(description=_("total"), ordering=F("net_cents") + F("vat_cents"))
    def total(self, document: Document) -> str:
        return wording.euros(document.total_cents)


@admin.register(Statement)
class StatementAdmin(PrintedAdmin):
    list_display = ["member", "billed_month", "total", "download_link"]
    search_fields = ["member__name", "member__code"]
    ordering = ["-month", "member__name"]
    fields = ["member", "billed_month", "total"]
    related_lists = [(Document, "statement")]

    def get_queryset(self, request: Request) -> QuerySet[Statement]:
        statements: QuerySet[Statement] = super().get_queryset(request)
        return statements.annotate(total_cents=Sum(F("documents__net_cents") + F("documents__vat_cents"), default=0))

    def pdf_of(self, subject: Statement) -> tuple[str, bytes]:
        return files.statement_filename(subject), files.statement_pdf(subject)

    @admin.display(description=_("total"), ordering="total_cents")
    def total(self, statement: Statement) -> str:
        return wording.euros(statement.total_cents)  # type: ignore[attr-defined]
