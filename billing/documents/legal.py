"""The declarations and the laws that a document cites. Issuing copies them into its particulars."""

from datetime import date
from typing import Any

from django.db.models import Q

from billing.documents.vat import nature
from billing.models import Citation, Declaration, Document, Line
from billing.rules.citations import Cited, reference_on
from billing.rules.taxes import STAMP_DUTY, stamp_duty_cents


def legal_particulars(document: Document, untaxed: list[Line], today: date) -> dict[str, Any]:
    """`untaxed` are the document's lines that bear no VAT."""
    if not untaxed:
        return {}
    entered = [Cited(each.subject, each.start_date, each.reference) for each in Citation.objects.all()]
    cited: dict[str, dict[str, None]] = {}
    for line in untaxed:
        original = line.corrects if document.kind == Document.Kind.CREDIT_NOTE else None
        day = (original and original.issued_date) or today
        for subject in [nature(line), STAMP_DUTY] if line.code == STAMP_DUTY else [nature(line)]:
            cited.setdefault(subject, {})[reference_on(entered, subject, day)] = None
    # A credit note bears the stamp too, although no line recharges it.
    credited = ((line.vat_percent, -line.amount_cents) for line in untaxed)
    if document.kind == Document.Kind.CREDIT_NOTE and stamp_duty_cents(credited):
        cited[STAMP_DUTY] = {reference_on(entered, STAMP_DUTY, today): None}
    protocols = {line.intent_protocol for line in untaxed} - {""}
    declarations = Declaration.objects.filter(member=document.member_id, protocol__in=protocols)
    return {
        "citations": {subject: "; ".join(references) for subject, references in cited.items()},
        "declarations": {each.protocol: str(each.declared_date) for each in declarations},
    }


def untaxed_lines(documents: list[Document]) -> list[Line]:
    untaxed = ~Q(intent_protocol="") | Q(code=STAMP_DUTY)
    return list(Line.objects.filter(untaxed, document__in=documents).select_related("corrects"))
