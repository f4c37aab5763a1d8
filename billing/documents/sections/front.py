"""The statement's front page: how much, by when, how, and for which documents."""

from collections import Counter
from datetime import date

from django.utils.translation import gettext as _

from billing.documents.sections.parties import how_to_pay, parties, point_name
from billing.documents.typeset import Section
from billing.explanations.bonuses import BONUS_CODES
from billing.models import Document
from billing.wording import charge_name
from curves import wording


def front_section(month: date, documents: list[Document]) -> Section:
    """`documents` are issued and in order, so the last has the latest particulars."""
    particulars = documents[-1].particulars
    total_cents = sum(document.total_cents for document in documents)
    return {
        "template": "front",
        "title": _("Monthly statement"),
        "subtitle": wording.month(month),
        "parties": parties(particulars),
        "amount": (_("In your favour") if total_cents < 0 else _("Amount to pay"), wording.euros(abs(total_cents))),
        "due": _due(documents) if total_cents > 0 else ("", _("Nothing to pay")),
        "payment": how_to_pay(particulars, [document.number for document in documents]) if total_cents > 0 else None,
        "items": _items(documents, total_cents),
        "documents": _documents(documents),
    }


def _due(documents: list[Document]) -> tuple[str, str]:
    dates = {document.due_date for document in documents if document.due_date and document.total_cents > 0}
    return _("Due date") if len(dates) == 1 else _("First due date"), wording.day(min(dates))


def _items(documents: list[Document], total_cents: int) -> dict[str, object]:
    cents: Counter[str] = Counter()
    for line in (line for document in documents for line in document.lines.all()):
        if line.corrects_id:
            cents[_("Corrections to earlier documents")] += line.amount_cents
        else:
            cents[_("Bonuses") if line.code in BONUS_CODES else charge_name(line.code)] += line.amount_cents
    cents[_("VAT")] = sum(document.vat_cents for document in documents)
    return {
        "title": _("What makes up the amount"),
        "rows": [(name, wording.euros(amount)) for name, amount in cents.items()],
        "total": (_("Total"), wording.euros(total_cents)),
    }


def _documents(documents: list[Document]) -> dict[str, object]:
    has_both_kinds = len({document.kind for document in documents}) > 1
    return {
        "title": _("Documents in this statement"),
        "head": [_("Document"), _("Supply point"), _("Due date"), _("Total")],
        "rows": [
            (
                str(document),
                point_name(document.particulars),
                wording.day(document.due_date) if document.due_date and document.total_cents > 0 else "–",
                wording.euros(document.total_cents),
            )
            for document in documents
        ],
        "note": _("Credit notes are set off against the invoices.") if has_both_kinds else "",
    }
