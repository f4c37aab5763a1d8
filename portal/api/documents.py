"""A member's issued invoices and credit notes. Drafts are the supplier's own."""

from datetime import date
from io import BytesIO

from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from ninja import Router
from ninja.errors import HttpError
from pydantic import BaseModel, Field

from billing.documents import files
from billing.models import Document, Line
from billing.rules.money import to_euros
from portal.api.auth import ApiRequest, scoped
from portal.api.encoding import Day, Exact
from portal.api.paging import Limit, Offset
from portal.models import Scope

router = Router(tags=["Documents"], auth=scoped(Scope.DOCUMENTS))

PDF = {"responses": {200: {"content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}}}}


class DocumentOut(BaseModel):
    id: int
    number: str
    kind: Document.Kind
    point: str
    first_day: date
    last_day: date
    issued_date: date | None
    due_date: date | None
    net_eur: Exact
    vat_eur: Exact
    total_eur: Exact = Field(description="Negative is in the member's favour.")
    pdf_url: str


class DocumentsOut(BaseModel):
    count: int
    documents: list[DocumentOut]


class LineOut(BaseModel):
    code: str
    name: str
    first_day: date
    last_day: date
    quantity: Exact
    unit: str
    price_eur: Exact
    amount_eur: Exact = Field(description="On a correction, only the difference.")
    vat_percent: Exact
    corrects: str | None = Field(description="The number of the document that this line corrects.")


class WholeDocumentOut(DocumentOut):
    lines: list[LineOut]


@router.get("/documents", response=DocumentsOut)
def list_documents(
    request: ApiRequest, issued_since: Day | None = None, limit: Limit = 50, offset: Offset = 0
) -> DocumentsOut:
    """In order of number, so that a new document never shifts a page."""
    found = _issued(request).defer("particulars")
    if issued_since:
        found = found.filter(issued_date__gte=issued_since)
    return DocumentsOut(count=found.count(), documents=[_summary(each) for each in found[offset : offset + limit]])


@router.get("/documents/{int:id}", response=WholeDocumentOut)
def read_document(request: ApiRequest, id: int) -> WholeDocumentOut:
    """One document, with its lines."""
    document = _document(request, id)
    lines = [_line(line) for line in document.lines.select_related("corrects")]
    return WholeDocumentOut(**dict(_summary(document)), lines=lines)


@router.get("/documents/{int:id}/pdf", url_name="document_pdf", openapi_extra=PDF)
def download_document(request: ApiRequest, id: int) -> FileResponse:
    """The same PDF as on the statements page."""
    document = _document(request, id)
    content, filename = files.document_pdf(document), files.document_filename(document, "pdf")
    return FileResponse(BytesIO(content), as_attachment=True, filename=filename, content_type="application/pdf")


def _issued(request: ApiRequest) -> QuerySet[Document]:
    return Document.objects.issued().filter(member=request.auth.member_id).select_related("contract__point")


def _document(request: ApiRequest, pk: int) -> Document:
    if (document := _issued(request).filter(pk=pk).first()) is None:
        raise HttpError(404, _("Your company has no issued document with that id."))
    return document


def _summary(document: Document) -> DocumentOut:
    return DocumentOut(
        id=document.pk,
        number=document.number,
        kind=Document.Kind(document.kind),
        point=document.contract.point.code,
        first_day=document.start_date,
        last_day=document.last_date,
        issued_date=document.issued_date,
        due_date=document.due_date,
        net_eur=to_euros(document.net_cents),
        vat_eur=to_euros(document.vat_cents),
        total_eur=to_euros(document.total_cents),
        pdf_url=reverse("api:document_pdf", args=[document.pk]),
    )


def _line(line: Line) -> LineOut:
    return LineOut(
        code=line.code,
        name=str(line),
        first_day=line.start_date,
        last_day=line.last_date,
        quantity=line.quantity,
        unit=line.unit,
        price_eur=line.price_eur,
        amount_eur=to_euros(line.amount_cents),
        vat_percent=line.vat_percent,
        corrects=line.corrects.number if line.corrects else None,
    )
