"""The terms that a bill states, as they stood when its documents were issued."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.documents.sections.parties import point_name
from billing.documents.typeset import Section
from billing.models import Document
from billing.rules.bonuses import Span
from billing.wording import PLAN_NAMES, charge_name
from curves import wording
from curves.rules.clock import Period


@dataclass(frozen=True)
class Stated:
    label: StrOrPromise
    show: Callable[[Any], str]


def _in(unit: StrOrPromise, show: Callable[[Decimal], str] = wording.number) -> Callable[[Any], str]:
    return lambda value: f"{show(Decimal(value))} {unit}"


def _yes(_value: bool) -> str:
    return gettext("Yes")


# In the order of the bill. A plan adds its own terms here. One that is absent, empty or off is not printed.
STATED_TERMS = {
    "energy_price": Stated(_("Energy price"), _in("€/MWh", wording.price)),
    "monthly_fee": Stated(_("Monthly fee"), _in("€", wording.price)),
    "max_power_kw": Stated(_("Maximum hourly power, PM"), _in("kW")),
    "excess_above_percent": Stated(_("Power limit"), _in(_("per cent of PM"))),
    "excess_price": Stated(_("Excess price"), _in("€/MWh", wording.price)),
    "expected_mwh": Stated(_("Expected consumption"), _in("MWh")),
    "reference_price": Stated(_("Reference price"), _in("€/MWh", wording.price)),
    "win_win": Stated(_("Win-Win reference"), lambda option: f"{wording.price(Decimal(option['reference']))} €/MWh"),
    "off_peak_discount": Stated(_("Off-peak discounts apply"), _yes),
    "startup_months": Stated(_("Months of start-up"), wording.number),
    "invoice_months": Stated(
        _("Invoiced"), lambda months: str(_("Every month") if months == 1 else _("Every two months"))
    ),
    "payment_days": Stated(_("Payment term"), _in(_("days"))),
    "vat_percent": Stated(_("VAT"), lambda value: wording.percent(Decimal(value))),
    "intent_protocol": Stated(_("Declaration of intent"), str),
    "excise_exempt": Stated(_("Exempt from excise"), _yes),
}


def terms_sections(documents: list[Document]) -> list[Section]:
    """For one contract's documents. There are several only if its terms changed between them."""
    sections: list[Section] = []
    for document in documents:
        stated = _stated(document.particulars)
        if sections and sections[-1]["terms"] == stated:
            continue
        sections.append(
            {
                "template": "terms",
                "title": gettext("Contract and results"),
                "subtitle": wording.days(document.period),
                "point": point_name(document.particulars),
                "heading": gettext("Terms at the issue of %(document)s") % {"document": document.number},
                "terms": stated,
            }
        )
    return sections


def _stated(particulars: dict[str, Any]) -> dict[str, Any]:
    contract, terms = particulars["contract"], particulars["terms"]
    supplied = Period.through(date.fromisoformat(contract["start"]), date.fromisoformat(contract["last"]))
    facts = [
        (gettext("Price plan"), str(PLAN_NAMES[contract["plan"]])),
        (gettext("Supply period"), wording.days(supplied)),
    ]
    facts += [(str(term.label), term.show(terms[name])) for name, term in STATED_TERMS.items() if terms.get(name)]
    codes = [f"{bonus}_{span}" for span in Span for bonus in ("programming", "regularity")]
    tiers = [(charge_name(code), [_tier(code, tier) for tier in terms[code]]) for code in codes if terms.get(code)]
    note = gettext("Each tier gives its limit, in deviating hours or irregularity, and its rate in €/MWh.")
    return {"facts": facts, "tiers": tiers, "note": note}


def _tier(code: str, tier: dict[str, str]) -> str:
    limit = Decimal(tier["up_to"])
    shown = wording.percent(limit) if code.startswith("regularity") else f"{wording.number(limit)} h"
    return f"≤ {shown}: {wording.price(Decimal(tier['rate']))}"
