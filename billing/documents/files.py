"""The stored files of documents and statements, made on first need.

Rendering is slow, so it holds no lock and belongs outside any transaction. Whoever finishes first records the file,
and anyone later discards their own. A PDF that the store cannot take or has lost is set afresh for its reader. An
e-invoice is not, because the file itself is the tax document.
"""

from contextlib import suppress

from django.db import IntegrityError, transaction
from django.db.models import Prefetch, QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _

from billing.documents import storage
from billing.documents.einvoice.checks import FAULTS, faults
from billing.documents.einvoice.header import serial
from billing.documents.einvoice.render import render_xml
from billing.documents.render import render_document, render_statement
from billing.models import Document, DocumentFile, Line, Statement
from curves.refusals import Refusal

Format = DocumentFile.Format


def document_pdf(document: Document) -> bytes:
    """An issued document's PDF is made once and kept. A draft gives a marked preview, which is not."""
    stored = document.files.filter(format=Format.PDF).first()
    if stored and (pdf := storage.read(stored.file)):
        return pdf
    prefetch_related_objects([document], _lines())
    pdf = render_document(document)
    if document.number and not stored:
        with suppress(storage.NotStored):
            return pdf if _keep(document, Format.PDF, pdf) else document_pdf(document)
    return pdf


def document_xml(document: Document) -> bytes:
    """An issued document's e-invoice, made once. One that the exchange system would reject is refused, not kept."""
    if not document.number:
        raise Refusal(_("A draft has no e-invoice. Issue it first."))
    if not (stored := document.files.filter(format=Format.XML).first()):
        xml = _checked_xml(document, list(document.lines.select_related("corrects")))
        return xml if _keep(document, Format.XML, xml) else document_xml(document)
    if kept := storage.read(stored.file):
        return kept
    lost = _("The e-invoice of %(document)s is missing from the file store. The supplier can restore it from a backup.")
    raise Refusal(lost % {"document": document})


def statement_pdf(statement: Statement) -> bytes:
    """Of all the documents that the statement has now, however long ago it was loaded."""
    current = _reloaded(statement)
    if current.pdf and (pdf := storage.read(current.pdf)):
        return pdf
    documents = _documents_of(current)
    pdf = render_statement(current, documents)
    if not current.pdf:
        with suppress(storage.NotStored):
            return pdf if _keep_statement(current, len(documents), pdf) else statement_pdf(statement)
    return pdf


def make_files(statement: Statement) -> None:
    """Whichever of its own and its documents' files are missing."""
    current, documents = _reloaded(statement), _documents_of(statement)
    stored = set(DocumentFile.objects.filter(document__in=documents).values_list("document", "format"))
    for document in documents:
        if (document.pk, Format.PDF) not in stored:
            _keep(document, Format.PDF, render_document(document))
    if not current.pdf:
        _keep_statement(current, len(documents), render_statement(current, documents))
    # Last, so that a refused e-invoice holds up no PDF.
    for document in documents:
        if (document.pk, Format.XML) not in stored:
            _keep(document, Format.XML, _checked_xml(document, list(document.lines.all())))
    with transaction.atomic():
        if (locked := _locked_if_unchanged(statement, len(documents))) and locked.pdf:
            locked.has_all_files = True
            locked.save(update_fields=["has_all_files"])


def statements_lacking_files() -> QuerySet[Statement]:
    return Statement.objects.filter(has_all_files=False)


def statement_filename(statement: Statement) -> str:
    return f"{statement.member.code}-{statement.month:%Y-%m}.pdf"


def document_filename(document: Document, extension: str) -> str:
    name = document.number.replace("/", "-") or f"draft-{document.pk}"
    return f"{name}.{extension}"


def xml_filename(document: Document) -> str:
    """The exchange system takes each name only once, ever."""
    return f"IT{document.particulars['supplier']['vat_number']}_{serial(document)}.xml"


def _checked_xml(document: Document, lines: list[Line]) -> bytes:
    xml = render_xml(document, lines)
    if codes := faults(xml, lambda number: _is_taken(number, document)):
        rejected = _("%(document)s would be rejected as an e-invoice (%(code)s). %(fault)s")
        raise Refusal(*(rejected % {"document": document, "code": code, "fault": FAULTS[code]} for code in codes))
    return xml


def _is_taken(number: str, document: Document) -> bool:
    year, sequence = number.split("/")
    return Document.objects.filter(year=int(year), sequence=int(sequence)).exclude(pk=document.pk).exists()


def _keep(document: Document, format: DocumentFile.Format, content: bytes) -> bool:
    """Say whether it was kept: it is not if another was recorded first."""
    record = DocumentFile(document=document, format=format)
    storage.write(record.file, document_filename(document, format.value), content)
    try:
        with transaction.atomic():
            record.save()
    except IntegrityError:
        record.file.delete(save=False)
        return False
    return True


def _keep_statement(statement: Statement, document_count: int, pdf: bytes) -> bool:
    """Say whether it was kept: it is not if another was recorded first, or a document has joined since."""
    storage.write(statement.pdf, statement_filename(statement), pdf)
    with transaction.atomic():
        if (locked := _locked_if_unchanged(statement, document_count)) and not locked.pdf:
            statement.save(update_fields=["pdf"])
            return True
    statement.pdf.delete(save=False)
    return False


def _locked_if_unchanged(statement: Statement, document_count: int) -> Statement | None:
    """Issuing takes this lock too, so a document has either joined by now or will reopen the statement afterwards."""
    locked = Statement.objects.select_for_update(no_key=True).get(pk=statement.pk)
    return locked if locked.documents.count() == document_count else None


def _reloaded(statement: Statement) -> Statement:
    return Statement.objects.select_related("member").get(pk=statement.pk)


def _documents_of(statement: Statement) -> list[Document]:
    documents = Document.objects.issued().filter(statement=statement).select_related("contract__point")
    return list(documents.prefetch_related(_lines(), "contract__terms"))


def _lines() -> "Prefetch[str]":
    return Prefetch("lines", Line.objects.select_related("corrects"))
