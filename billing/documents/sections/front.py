"""The statement's front page: how much, by when, how, and for which documents."""

from collections import Counter
from collections.abc import Collection
from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from billing.documents.sections.parties import how_to_pay, parties, point_name
from billing.documents.typeset import Section
from billing.models import Document
from billing.rules.bonuses import BONUS_CODES
from curves import wording

_OTHER = gettext_lazy("Services and other items")
_CORRECTIONS = gettext_lazy("Corrections to earlier documents")
# In the order of the page. A code that is in no group counts among the other items.
ITEM_GROUPS: dict[StrOrPromise, Collection[str]] = {
    gettext_lazy("Energy and fixed fee"): {"energy", "energy_excess", "losses", "retail", "fixed_fee"},
    gettext_lazy("Network and system charges"): {
        "network",
        "dispatching",
        "capacity",
        "system",
        "reactive",
        "reactive_fed",
        "distribution",
        "capacity_overrun",
        "transport",
        "storage",
        "distribution_fixed",
        "metering",
    },
    gettext_lazy("Bonuses"): BONUS_CODES,
    gettext_lazy("True-ups, discounts and indemnities"): {
        "win_win",
        "price_cap",
        "loyalty",
        "off_peak",
        "off_peak_consortium",
        "blackout",
        "discount",
        "winter_true_up",
    },
    _OTHER: (),
    _CORRECTIONS: (),
    gettext_lazy("Excise and stamp duty"): {"excise", "regional_surcharge", "stamp_duty"},
}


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
    cents: Counter[StrOrPromise] = Counter()
    for line in (line for document in documents for line in document.lines.all()):
        group = next((name for name, codes in ITEM_GROUPS.items() if line.code in codes), _OTHER)
        cents[_CORRECTIONS if line.corrects_id else group] += line.amount_cents
    rows = [(str(name), wording.euros(cents[name])) for name in ITEM_GROUPS if name in cents]
    rows.append((_("VAT"), wording.euros(sum(document.vat_cents for document in documents))))
    return {
        "title": _("What makes up the amount"),
        "rows": rows,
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
