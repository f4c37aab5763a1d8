"""Reading a contract's documents, and bringing its drafts in line with wanted ones."""

from functools import partial

from django.db.models import QuerySet

from billing.models import Contract, Document, Line
from billing.settlement.rows import Write, content
from curves.db.derived_rows import Insertion
from curves.db.prepared import prepared

WithLines = tuple[Document, list[Line]]


def stored_documents(contract: Contract) -> list[WithLines]:
    """Issued ones come in the order of their numbers."""
    found: dict[int, WithLines] = {document.pk: (document, []) for document in _documents(contract.pk)}
    # By id: without fresh statistics, PostgreSQL would answer a join by reading every line.
    for line in Line.objects.filter(document__in=found) if found else ():
        found[line.document_id][1].append(line)
    return list(found.values())


def replacing_drafts(contract: Contract, stored: list[WithLines], wanted: list[WithLines]) -> list[Write]:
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


@prepared
def _documents(contract_id: int) -> QuerySet[Document]:
    return Document.objects.filter(contract=contract_id).order_by("year", "sequence")


@prepared
def _document_ids(contract_id: int) -> QuerySet[Document, tuple[int]]:
    return Document.objects.filter(contract=contract_id).order_by("pk").values_list("pk")
