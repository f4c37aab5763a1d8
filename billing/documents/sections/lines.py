"""The lines of an invoice or credit note, each with the figures that explain it."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from billing.models import Line
from billing.rules.bonuses import Span
from billing.wording import charge_name
from curves import wording
from curves.rules.units import to_mwh


def line_row(line: Line, sign: int) -> dict[str, Any]:
    """`sign` is -1 on a credit note, which shows its credits as positive amounts."""
    explain = EXPLANATIONS.get(line.code)
    # A line that takes another back whole still carries that one's figures.
    notes = [explain(line)] if explain and line.quantity else []
    row: dict[str, Any] = {
        "name": charge_name(line.code),
        "period": wording.days(line.period),
        "vat": percent(line.vat_percent),
        "figures": _figures(line, line.quantity, sign * line.price_eur, sign * line.amount_cents),
        "steps": [],
    }
    if (original := line.corrects) and original.issued_date:
        names = {"document": original, "day": wording.day(original.issued_date)}
        notes.insert(0, _("Corrects: %(document)s of %(day)s.") % names)
        row |= {"figures": ["", "", wording.euros(sign * line.amount_cents)], "steps": _old_and_new(line)}
    return row | {"note": " ".join(filter(None, notes))}


def percent(value: Decimal, places: int | None = None) -> str:
    return f"{wording.number(value, places)}%"


def price(value_eur: Decimal) -> str:
    return wording.number(value_eur, 2 if value_eur == round(value_eur, 2) else None)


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


def _excess(line: Line) -> str:
    hours = line.figures["hours_above"]
    text = ngettext("%(count)s hour above %(limit)s.", "%(count)s hours above %(limit)s.", hours)
    return text % {"count": wording.number(hours), "limit": wording.kwh(line.figures["limit_wh"])}


def _fee(line: Line) -> str:
    if line.figures["days"] == line.figures["days_in_month"]:
        return ""
    return _("Days supplied: %(days)s of %(days_in_month)s.") % dict(line.figures)


def _programming(line: Line) -> str:
    hours = int(Decimal(line.figures["measure"]))
    measured = ngettext("%(count)s deviating hour", "%(count)s deviating hours", hours)
    return _bonus(line, measured % {"count": wording.number(hours)}, wording.number)


def _regularity(line: Line) -> str:
    if "measure" not in line.figures:
        return _("Energy was drawn with none planned.")
    return _bonus(
        line, _("Irregularity %(percent)s") % {"percent": percent(Decimal(line.figures["measure"]), 2)}, percent
    )


def _bonus(line: Line, measured: str, show_limit: Callable[[Decimal], str]) -> str:
    figures = line.figures
    if "up_to" in figures:
        limit = show_limit(round(Decimal(figures["up_to"]), 2))
        tier = _("%(measured)s: tier up to %(limit)s.") % {"measured": measured, "limit": limit}
    else:
        tier = _("%(measured)s: no tier reached.") % {"measured": measured}
    if not figures["carried_wh"]:
        return tier
    parts = {name: wording.number(to_mwh(figures[f"{name}_wh"])) for name in ("own", "carried")}
    base = _("Base: %(own)s MWh of the period and %(carried)s MWh carried over.") % parts
    return f"{tier} {base}"


_BONUSES = {
    f"{bonus}_{span}": explain
    for bonus, explain in (("programming", _programming), ("regularity", _regularity))
    for span in Span
}
BONUS_CODES = frozenset(_BONUSES)
EXPLANATIONS: dict[str, Callable[[Line], str]] = {"energy_excess": _excess, "fixed_fee": _fee, **_BONUSES}
