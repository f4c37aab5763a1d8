"""An invoice or credit note. It reads only the document, its particulars and its lines, which issuing freezes."""

from typing import Any

from django.utils.translation import gettext as _

from billing.documents.sections.lines import line_row
from billing.documents.sections.parties import how_to_pay, parties, point_address, point_name
from billing.documents.sections.taxes import legal_notes, vat_rows
from billing.documents.typeset import Section
from billing.models import Document
from billing.rules.bonuses import BONUS_CODES
from curves import wording


def document_section(document: Document, particulars: dict[str, Any], *, alone: bool) -> Section:
    """Within a statement the front page says how to pay, since credits are set off there."""
    is_invoice = document.kind == Document.Kind.INVOICE
    sign, lines = 1 if is_invoice else -1, document.lines.all()
    only_bonuses = all(line.code in BONUS_CODES for line in lines)
    point = "\n".join(filter(None, (point_name(particulars), point_address(particulars))))
    facts = [(_("Supply point"), point), (_("Period"), wording.days(document.period))]
    if is_invoice and document.due_date:
        facts.append((_("Due date"), wording.day(document.due_date)))
    return {
        "template": "document",
        "title": f"{document.get_kind_display()} {document.number}".strip(),
        "subtitle": wording.day(document.issued_date) if document.issued_date else _("Preview: not a tax document"),
        "parties": parties(particulars),
        "facts": facts,
        "head": [
            _("Item"),
            _("VAT"),
            *((_("Base"), _("Rate")) if only_bonuses else (_("Quantity"), _("Price"))),
            _("Amount"),
        ],
        "lines": [line_row(line, sign, document.period) for line in lines],
        "sums": [(_("Taxable amount"), wording.euros(sign * document.net_cents)), *vat_rows(document, sign)],
        "total": (
            _("Invoice total") if is_invoice else _("Total credited"),
            wording.euros(sign * document.total_cents),
        ),
        "legal": legal_notes(document, particulars),
        "payment": how_to_pay(particulars, [document.number]) if alone and is_invoice and document.number else None,
    }
