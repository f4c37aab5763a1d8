"""What the law has a document say of VAT and stamp duty."""

from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from billing.documents.vat import nature, treatments
from billing.models import Document, Line
from billing.rules.citations import OUTSIDE_VAT, UNDER_DECLARATION
from billing.rules.taxes import STAMP_DUTY
from curves import wording


def vat_mark(line: Line) -> str:
    return nature(line) or wording.percent(line.vat_percent)


def vat_rows(document: Document, sign: int) -> list[tuple[str, str]]:
    rows = []
    for why_untaxed, vat in treatments(document.lines.all()):
        text = _("No VAT (%(reason)s) on %(base)s") if why_untaxed else _("VAT at %(rate)s on %(base)s")
        names = {"rate": wording.percent(vat.percent), "base": wording.euros(sign * vat.base_cents)}
        rows.append((text % {"reason": why_untaxed, **names}, wording.euros(sign * vat.vat_cents)))
    return rows


def legal_notes(document: Document, particulars: dict[str, Any]) -> list[str]:
    if "citations" not in particulars:
        return _notes_of_first_release(document, particulars)
    cited, notes = particulars["citations"], []
    if law := cited.get(UNDER_DECLARATION):
        days = particulars["declarations"]
        declarations = (_dated(protocol, days.get(protocol)) for protocol in _protocols(document))
        notes.append(" ".join([_("N3.5: not subject to VAT under %(law)s.") % {"law": law}, *declarations]))
    if law := cited.get(OUTSIDE_VAT):
        notes.append(_("N1: outside VAT under %(law)s.") % {"law": law})
    if law := cited.get(STAMP_DUTY):
        notes.append(_("Stamp duty paid virtually, under %(law)s.") % {"law": law})
    return notes


def _protocols(document: Document) -> list[str]:
    return sorted({line.intent_protocol for line in document.lines.all()} - {""})


def _dated(protocol: str, day: str | None) -> str:
    if not day:
        return _("Declaration of intent, protocol %(protocol)s.") % {"protocol": protocol}
    names = {"protocol": protocol, "day": wording.day(date.fromisoformat(day))}
    return _("Declaration of intent of %(day)s, protocol %(protocol)s.") % names


def _notes_of_first_release(document: Document, particulars: dict[str, Any]) -> list[str]:
    """Its documents hold no citations, and must read as they always did."""
    lines = document.lines.all()
    notes = [_declaration(protocol, particulars.get("terms", {})) for protocol in _protocols(document)]
    if any(line.code == STAMP_DUTY and line.amount_cents > 0 for line in lines):
        notes.append(_("Stamp duty paid virtually, under the Ministerial Decree of 17 June 2014."))
    return notes


def _declaration(protocol: str, terms: dict[str, Any]) -> str:
    law = _("N3.5: not subject to VAT under article 8(1)(c) of Presidential Decree 633/1972.")
    # A correction may fall under an earlier declaration than the one in the document's terms.
    return f"{law} {_dated(protocol, terms['intent_date'] if terms.get('intent_protocol') == protocol else None)}"
