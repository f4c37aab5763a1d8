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


def _by_band(unit: str) -> Callable[[Any], str]:
    def show(prices: dict[str, str]) -> str:
        if len(distinct := {Decimal(price) for price in prices.values()}) == 1:
            return f"{wording.price(distinct.pop())} {unit}"
        return " · ".join(f"{band} {wording.price(Decimal(price))}" for band, price in prices.items()) + f" {unit}"

    return show


def _base_price(price: str | dict[str, str]) -> str:
    """Electricity has one for each band, and gas only one."""
    return _by_band("€/kWh")(price) if isinstance(price, dict) else _PER_SMC(price)


def _percent(value: str) -> str:
    return wording.percent(Decimal(value))


_PER_SMC = _in("€/Smc", wording.price)

# In the order of the bill. A plan adds its own terms here. One that is absent, empty or off is not printed.
STATED_TERMS = {
    "energy_price": Stated(_("Energy price"), _in("€/MWh", wording.price)),
    "fixed_price": Stated(_("Fixed price"), _in("€/MWh", wording.price)),
    "spread": Stated(_("Spread"), _by_band("€/MWh")),
    "base_price": Stated(_("Base price"), _base_price),
    "base_index": Stated(_("Base index"), _in("€/kWh", wording.price)),
    "base_qe": Stated(_("Base QE"), _PER_SMC),
    "single_rate": Stated(_("One price for all hours"), _yes),
    "losses_percent": Stated(_("Network losses"), _percent),
    "discount_percent": Stated(_("Discount in the first two months"), _percent),
    "discount": Stated(_("Discount"), _PER_SMC),
    "retail_price": Stated(_("Retail charge"), _PER_SMC),
    "distribution_price": Stated(_("Distribution"), _PER_SMC),
    "volume_coefficient": Stated(_("Volume coefficient"), wording.number),
    "daily_capacity": Stated(_("Daily capacity"), _in("Smc")),
    "expected_smc": Stated(_("Expected consumption"), _in("Smc")),
    "expected_winter_smc": Stated(_("Expected from November to March"), _in("Smc")),
    "power_kw": Stated(_("Agreed power"), _in("kW")),
    "power_price": Stated(_("Yearly price of power"), _in("€/kW", wording.price)),
    "energy_percent": Stated(_("Share of the heat price"), _percent),
    "yearly_amount": Stated(_("Yearly amount"), _in("€", wording.price)),
    "yearly_fee": Stated(_("Yearly fee"), _in("€", wording.price)),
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
    "vat_percent": Stated(_("VAT"), _percent),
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
                "title": gettext("Contract and results") if document.contract.has_curves else gettext("Contract"),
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
