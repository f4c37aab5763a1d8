"""The lines of an invoice or credit note, each with the figures that explain it."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from billing.documents.sections.taxes import vat_mark
from billing.explanations import explain
from billing.models import Line
from curves import wording
from curves.rules.clock import Period
from curves.wording import price


def line_row(line: Line, sign: int, document_period: Period) -> dict[str, Any]:
    """`sign` is -1 on a credit note, which shows its credits as positive amounts."""
    notes = [explain(line)]
    row: dict[str, Any] = {
        "name": str(line),
        "period": "" if line.period == document_period else wording.days(line.period),
        "vat": vat_mark(line),
        "figures": _figures(line, line.quantity, sign * line.price_eur, sign * line.amount_cents),
        "steps": [],
    }
    if (original := line.corrects) and original.issued_date:
        names = {"document": original, "day": wording.day(original.issued_date)}
        notes[:0] = [_("Corrects: %(document)s of %(day)s.") % names, line.cause_text]
        row |= {"figures": ["", "", wording.euros(sign * line.amount_cents)], "steps": _old_and_new(line)}
    return row | {"note": " ".join(filter(None, notes))}


def _old_and_new(line: Line) -> list[tuple[str, list[str]]]:
    """A charge and a bonus both read as positive here, whichever kind of document corrects them."""
    now_cents = line.previous_cents + line.amount_cents
    sign = -1 if (line.previous_cents or now_cents) < 0 else 1
    before = _figures(line, line.previous_quantity, sign * line.previous_price_eur, sign * line.previous_cents)
    return [
        (_("Previously"), before if line.previous_cents else ["", "", wording.euros(0)]),
        (_("Recalculated"), _figures(line, line.quantity, sign * line.price_eur, sign * now_cents)),
    ]


def _figures(line: Line, quantity: Decimal, price_eur: Decimal, cents: int) -> list[str]:
    """Quantity and price keep every decimal, so that their product can be checked."""
    unit = line.get_unit_display()
    return [f"{wording.number(quantity)} {unit}", f"{price(price_eur)} €/{unit}", wording.euros(cents)]
