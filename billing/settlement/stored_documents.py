"""Reading a contract's documents, and bringing its drafts in line with wanted ones."""

from functools import partial

from billing.models import Contract, Document, Line
from billing.settlement.rows import Write, content
from curves.db.derived_rows import Insertion

WithLines = tuple[Document, list[Line]]


def stored_documents(contract: Contract) -> list[WithLines]:
    """Issued ones come in the order of their numbers."""
    documents = Document.objects.filter(contract=contract).order_by("year", "sequence")
    found: dict[int, WithLines] = {document.pk: (document, []) for document in documents}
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
        writes.append(partial(_store, new, Insertion([line for _, lines in new for line in lines])))
    return writes


def _store(drafts: list[WithLines], lines: Insertion) -> None:
    Document.objects.bulk_create(document for document, _ in drafts)
    lines.run(document_id=[document.pk for document, own in drafts for _ in own])
