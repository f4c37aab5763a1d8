"""Which sections make up a document and a statement, and in what order."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from billing.documents.issue import particulars_of
from billing.documents.legal import legal_particulars, untaxed_lines
from billing.documents.sections.bands import bands_section
from billing.documents.sections.consumption import consumption_section
from billing.documents.sections.document import document_section
from billing.documents.sections.front import front_section
from billing.documents.sections.history import history_section
from billing.documents.sections.parties import point_name
from billing.documents.sections.quantities import quantity_sections
from billing.documents.sections.scores import scores_section
from billing.documents.sections.terms import terms_sections
from billing.documents.typeset import Section, typeset
from billing.market.calendars import calendar_of
from billing.models import Contract, Document, Statement, Supplier
from curves import wording
from curves.readings.series import read_series
from curves.refusals import Refusal
from curves.rules.clock import twelve_months_to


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
        ]
        for contract, own in by_contract(documents).items():
            sections += _contract_sections(contract, own)
        title = _("Statement for %(month)s") % {"month": wording.month(statement.month)}
        return typeset(sections, title=title, author=documents[-1].particulars["supplier"]["name"])


def by_contract(documents: list[Document]) -> dict[Contract, list[Document]]:
    grouped = defaultdict(list)
    for document in documents:
        grouped[document.contract].append(document)
    return grouped


def _contract_sections(contract: Contract, documents: list[Document]) -> Iterator[Section]:
    yield from terms_sections(documents)
    lines = [line for document in documents for line in document.lines.all()]
    months = sorted({month for document in documents for month in (document.period & contract.period).months()})
    if not months:
        return
    if not contract.has_curves:
        yield from quantity_sections(contract, months)
        return
    calendar = calendar_of(contract)
    year = read_series(contract.point, twelve_months_to(months[-1]))
    yield from filter(None, (scores_section(contract, month, lines) for month in months))
    yield from (bands_section(year[month], lines, calendar) for month in months)
    yield from (consumption_section(contract, year[month], point_name(documents[-1].particulars)) for month in months)
    yield history_section(year, calendar)


def _todays_particulars(draft: Document) -> dict[str, Any]:
    if (supplier := Supplier.objects.first()) is None:
        raise Refusal(_("Documents need the supplier's details. Enter them first."))
    return particulars_of(draft, supplier) | legal_particulars(draft, untaxed_lines([draft]), timezone.localdate())
