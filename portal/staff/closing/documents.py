"""Documents and statements: read and downloaded here, written only by settling and issuing."""

from io import BytesIO
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin
from django.db.models import F, QuerySet, Sum
from django.http import FileResponse, HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from billing.documents import files
from billing.explanations import explain
from billing.models import Document, Statement
from curves import wording
from curves.rules.clock import local_date
from portal.http import Request
from portal.staff.closing.files import FilesForAccounts
from portal.staff.closing.lacks import NextCloseLacks
from portal.staff.closing.month import CloseMonth
from portal.staff.frame.base import Link, RecordAdmin
from portal.staff.frame.pages import M, ObjectPage


class DownloadPdf(ObjectPage[M]):
    slug = "pdf"
    title = _("Download the PDF")
    icon = "download"
    http_method_names = ["get", "head"]

    def pdf(self) -> tuple[str, bytes]:
        """Its file name and content."""
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        filename, content = self.pdf()
        return FileResponse(BytesIO(content), as_attachment=True, filename=filename)


class DocumentPdf(DownloadPdf[Document]):
    permission = "billing.view_document"

    def pdf(self) -> tuple[str, bytes]:
        return files.document_filename(self.subject, "pdf"), files.document_pdf(self.subject)


class StatementPdf(DownloadPdf[Statement]):
    permission = "billing.view_statement"

    def pdf(self) -> tuple[str, bytes]:
        return files.statement_filename(self.subject), files.statement_pdf(self.subject)


class PrintedAdmin(RecordAdmin):
    """For a member's records of a month that have a PDF."""

    date_hierarchy = "month"
    list_select_related = ["member"]

    @admin.display(description="PDF")
    def download_link(self, subject: Document | Statement) -> str:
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
    purpose = _("Invoices and credit notes. A draft follows the data until it is issued; then it never changes.")
    when_empty = _("Drafts appear as contracts are settled, and are issued under Close a month.")
    list_display = ["title", "member", "point", "billed_month", "issued_date", "total", "download_link"]
    list_filter = [StageFilter, "kind", "is_correction"]
    list_select_related = ["member", "contract__point"]
    search_fields = ["member__name", "member__code", "contract__point__code"]
    ordering = ["-month", F("year").desc(nulls_first=True), "-sequence"]
    change_form_after_template = "staff/document.html"
    pages = [CloseMonth, NextCloseLacks, FilesForAccounts, DocumentPdf]

    class Media:
        css = {"all": ["css/staff-tables.css"]}

    def get_fields(self, request: Request, obj: Any = None) -> list[str]:
        by_stage = ["issued_date", "due_date", "statement"] if obj and obj.number else ["is_ready"]
        return ["member", "contract", "days", "total", *by_stage, "on_distributor_readings"]

    def get_search_results(self, request: Request, queryset: QuerySet[Document], search_term: str) -> Any:
        year, _slash, sequence = search_term.strip().partition("/")
        if all(part.isdecimal() and len(part) < 10 for part in (year, sequence)):
            return queryset.filter(year=int(year), sequence=int(sequence)), False
        return super().get_search_results(request, queryset, search_term)

    def object_links(self, request: Request, subject: Document) -> list[Link]:
        links = super().object_links(request, subject)
        if subject.number:
            links.append(Link(_("Download the e-invoice"), "code", reverse("document_xml", args=[subject.pk])))
        elif subject.is_ready and subject.month < local_date(request.arrived_at).replace(day=1):
            query = urlencode({"month": subject.month, "q": subject.member.code})
            links.append(Link(_("Review and approve"), CloseMonth.icon, f"{self.url(CloseMonth.slug)}?{query}#review"))
        return links

    def object_context(self, request: Request, subject: Document) -> dict[str, Any]:
        return {"lines": [(line, explain(line)) for line in subject.lines.select_related("corrects")]}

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
    purpose = _("Each member's issued invoices and credit notes of a month, in one PDF.")
    when_empty = _("A member's statement is made when its month is issued. See Close a month.")
    list_display = ["member", "billed_month", "total", "download_link"]
    search_fields = ["member__name", "member__code"]
    ordering = ["-month", "member__name"]
    fields = ["member", "billed_month", "total"]
    pages = [StatementPdf]
    related_lists = [(Document, "statement")]

    def get_queryset(self, request: Request) -> QuerySet[Statement]:
        statements: QuerySet[Statement] = super().get_queryset(request)
        return statements.annotate(total_cents=Sum(F("documents__net_cents") + F("documents__vat_cents"), default=0))

    @admin.display(description=_("total"), ordering="total_cents")
    def total(self, statement: Statement) -> str:
        return wording.euros(statement.total_cents)  # type: ignore[attr-defined]
