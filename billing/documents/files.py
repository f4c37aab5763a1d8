"""The stored files of documents and statements, made on first need.

Rendering is slow, so it holds no lock and belongs outside any transaction. Whoever finishes first records the file,
and anyone later discards their own.
"""

from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import Prefetch, Q, QuerySet, prefetch_related_objects
from django.db.models.fields.files import FieldFile
from django.utils.translation import gettext as _

from billing.documents.einvoice.checks import FAULTS, faults
from billing.documents.einvoice.header import serial
from billing.documents.einvoice.render import render_xml
from billing.documents.render import render_document, render_statement
from billing.models import Document, DocumentFile, Line, Statement
from curves.refusals import Refusal


def document_pdf(document: Document) -> bytes:
    """An issued document's PDF is made once and never again. A draft gives a marked preview, which is not kept."""
    if stored := document.files.filter(format=DocumentFile.Format.PDF).first():
        return _read(stored.file)
    prefetch_related_objects([document], _lines())
    pdf = render_document(document)
    return _keep(document, DocumentFile.Format.PDF, pdf) if document.number else pdf


def document_xml(document: Document) -> bytes:
    """An issued document's e-invoice, made once. One that the exchange system would reject is refused, not kept."""
    if not document.number:
        raise Refusal(_("A draft has no e-invoice. Issue it first."))
    if stored := document.files.filter(format=DocumentFile.Format.XML).first():
        return _read(stored.file)
    xml = render_xml(document, list(document.lines.select_related("corrects")))
    if codes := faults(xml, lambda number: _is_taken(number, document)):
        rejected = _("%(document)s would be rejected as an e-invoice (%(code)s). %(fault)s")
        raise Refusal(*(rejected % {"document": document, "code": code, "fault": FAULTS[code]} for code in codes))
    return _keep(document, DocumentFile.Format.XML, xml)


def statement_pdf(statement: Statement) -> bytes:
    """Of all the documents that the statement has now, however long ago it was loaded."""
    while True:
        current = Statement.objects.select_related("member").get(pk=statement.pk)
        if current.pdf:
            return _read(current.pdf)
        _make_statement_pdf(current)


def make_files(statement: Statement) -> None:
    """Whichever of its own and its documents' files are missing."""
    documents = list(_documents_lacking_files().filter(statement=statement).select_related("member"))
    for document in documents:
        document_pdf(document)
    statement_pdf(statement)
    # Last, so that a refused e-invoice holds up no PDF.
    for document in documents:
        document_xml(document)


def statements_lacking_files() -> QuerySet[Statement]:
    return Statement.objects.filter(Q(pdf="") | Q(pk__in=_documents_lacking_files().values("statement")))


def statement_filename(statement: Statement) -> str:
    return f"{statement.member.code}-{statement.month:%Y-%m}.pdf"


def document_filename(document: Document, extension: str) -> str:
    name = document.number.replace("/", "-") or f"draft-{document.pk}"
    return f"{name}.{extension}"


def xml_filename(document: Document) -> str:
    """The exchange system takes each name only once, ever."""
    return f"IT{document.particulars['supplier']['vat_number']}_{serial(document)}.xml"


def _is_taken(number: str, document: Document) -> bool:
    year, sequence = number.split("/")
    return Document.objects.filter(year=int(year), sequence=int(sequence)).exclude(pk=document.pk).exists()


def _keep(document: Document, format: DocumentFile.Format, content: bytes) -> bytes:
    """The content that counts: this one, unless another was recorded first."""
    file = DocumentFile().file
    file.save(document_filename(document, format.value), ContentFile(content), save=False)
    stored, created = DocumentFile.objects.get_or_create(document=document, format=format, defaults={"file": file.name})
    if created:
        return content
    file.delete(save=False)
    return _read(stored.file)


def _make_statement_pdf(statement: Statement) -> None:
    documents = list(
        Document.objects.issued()
        .filter(statement=statement)
        .select_related("contract__point")
        .prefetch_related(_lines(), "contract__terms")
    )
    statement.pdf.save(statement_filename(statement), ContentFile(render_statement(statement, documents)), save=False)
    with transaction.atomic():
        # Issuing takes this lock too, so a document has either joined by now or will clear the file afterwards.
        locked = Statement.objects.select_for_update(no_key=True).get(pk=statement.pk)
        if not locked.pdf and locked.documents.count() == len(documents):
            statement.save(update_fields=["pdf"])
            return
    statement.pdf.delete(save=False)


def _documents_lacking_files() -> QuerySet[Document]:
    return Document.objects.issued().filter(
        ~Q(files__format=DocumentFile.Format.PDF) | ~Q(files__format=DocumentFile.Format.XML)
    )


def _lines() -> "Prefetch[str]":
    return Prefetch("lines", Line.objects.select_related("corrects"))


def _read(file: FieldFile) -> bytes:
    with file.open("rb"):
        content: bytes = file.read()
    return content
