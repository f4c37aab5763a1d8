"""Which sections make up a document and a statement, and in what order."""

from collections.abc import Iterator
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from billing.documents.issue import particulars_of
from billing.documents.sections.consumption import consumption_section
from billing.documents.sections.document import document_section
from billing.documents.sections.front import front_section
from billing.documents.sections.parties import point_name
from billing.documents.sections.scores import scores_section
from billing.documents.typeset import Section, typeset
from billing.models import Document, Statement, Supplier
from curves import wording
from curves.refusals import Refusal


def render_document(document: Document) -> bytes:
    """A draft is marked as one, and shows the parties as they stand today."""
    particulars = document.particulars if document.number else _todays_particulars(document)
    with translation.override(document.language or document.member.language):
        section = document_section(document, particulars, alone=True)
        return typeset(
            [section],
            title=section["title"],
            author=particulars["supplier"]["name"],
            watermark="" if document.number else _("Draft"),
        )


def render_statement(statement: Statement, documents: list[Document]) -> bytes:
    """`documents` are in order of number. The last one's language is the member's on the day of issue."""
    with translation.override(documents[-1].language):
        sections = [
            front_section(statement.month, documents),
            *(document_section(document, document.particulars, alone=False) for document in documents),
            *_point_sections(documents),
        ]
        title = _("Statement for %(month)s") % {"month": wording.month(statement.month)}
        return typeset(sections, title=title, author=documents[-1].particulars["supplier"]["name"])


def _point_sections(documents: list[Document]) -> Iterator[Section]:
    for contract, document in {document.contract: document for document in documents}.items():
        if not contract.has_curves:
            continue
        for month in (document.period & contract.period).months():
            yield consumption_section(contract, month, point_name(document.particulars))
            if scores := scores_section(contract, month):
                yield scores


def _todays_particulars(draft: Document) -> dict[str, Any]:
    if (supplier := Supplier.objects.first()) is None:
        raise Refusal(_("Documents need the supplier's details. Enter them first."))
    return particulars_of(draft, supplier)
