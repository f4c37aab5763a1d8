"""How a document's lines are treated for VAT. Its PDF, its e-invoice and the register all go by this."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal

from billing.models import Document, Line
from billing.rules.citations import OUTSIDE_VAT, UNDER_DECLARATION
from billing.rules.money import VatSummary
from billing.rules.taxes import STAMP_DUTY

# The tax agency's codes.
DOCUMENT_TYPES: dict[str, str] = {Document.Kind.INVOICE: "TD01", Document.Kind.CREDIT_NOTE: "TD04"}


def nature(line: Line) -> str:
    """Why the line bears no VAT. Empty if it does."""
    if line.intent_protocol:
        return UNDER_DECLARATION
    return OUTSIDE_VAT if line.code == STAMP_DUTY and not line.vat_percent else ""


def treatments(lines: Iterable[Line]) -> list[tuple[str, VatSummary]]:
    """The lines summed by nature and rate, lowest rate first."""
    bases: Counter[tuple[Decimal, str]] = Counter()
    for line in lines:
        bases[line.vat_percent, nature(line)] += line.amount_cents
    return [(why_untaxed, VatSummary(percent, cents)) for (percent, why_untaxed), cents in sorted(bases.items())]
