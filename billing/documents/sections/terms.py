"""The terms that a bill states, as they stood when its documents were issued."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext

from billing.documents.sections.parties import point_name
from billing.documents.typeset import Section
from billing.models import Document
from billing.plans import PLANS
from billing.rules.bonuses import Span
from billing.term_wording.glossary import Stated, Term
from billing.term_wording.plans import terms_of
from billing.wording import PLAN_NAMES, charge_name
from curves import wording
from curves.rules.clock import Period

# Prices come first, then quantities, then payment and tax. A term that is not named here follows them.
_ORDER = (
    *("energy_price", "fixed_price", "spread", "base_price", "base_index", "base_qe", "single_rate"),
    *("losses_percent", "discount_percent", "discount", "retail_price", "distribution_price", "volume_coefficient"),
    *("daily_capacity", "expected_smc", "expected_winter_smc", "power_kw", "power_price", "energy_percent"),
    *("yearly_amount", "yearly_fee", "monthly_fee", "max_power_kw", "excess_above_percent", "excess_price"),
    *("expected_mwh", "reference_price", "win_win", "off_peak_discount", "startup_months", "invoice_months"),
    *("payment_days", "vat_percent", "intent_protocol", "excise_exempt"),
)
# These are set apart as tables of tiers.
_BONUSES = [f"{bonus}_{span}" for span in Span for bonus in ("programming", "regularity")]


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
        *stated_terms(contract["plan"], terms),
    ]
    tiers = [(charge_name(code), [_tier(code, tier) for tier in terms[code]]) for code in _BONUSES if terms.get(code)]
    note = gettext("Each tier gives its limit, in deviating hours or irregularity, and its rate in €/MWh.")
    return {"facts": facts, "tiers": tiers, "note": note}


def stated_terms(plan: str, stored: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """The label and value of each term that is set and belongs on a bill. `stored` is their JSON."""
    words = terms_of(PLANS[plan].terms)
    for name in dict.fromkeys([*_ORDER, *words]):
        if not (value := stored.get(name)) or name in _BONUSES:
            continue
        term = words[name]
        if isinstance(term.on_bill, Stated):
            if shown := term.on_bill.show(value):
                yield str(term.on_bill.label), shown
        elif term.on_bill:
            yield str(term.label), _text(term, value)


def _text(term: Term, value: Any) -> str:
    if term.choices:
        return str(term.choices[value])
    if value is True:
        return gettext("Yes")
    if term.parts:
        return _by_band(term, value)
    unit = str(term.unit)
    if not unit:
        return str(value)
    if unit == "%":
        return wording.percent(Decimal(value))
    show = wording.price if unit.startswith("€") else wording.number
    return f"{show(Decimal(value))} {unit}"


def _by_band(term: Term, prices: dict[str, str]) -> str:
    (unit,) = {part.unit for part in term.parts.values()}
    if len(distinct := {Decimal(price) for price in prices.values()}) == 1:
        return f"{wording.price(distinct.pop())} {unit}"
    return " · ".join(f"{band} {wording.price(Decimal(price))}" for band, price in prices.items()) + f" {unit}"


def _tier(code: str, tier: dict[str, str]) -> str:
    limit = Decimal(tier["up_to"])
    shown = wording.percent(limit) if code.startswith("regularity") else f"{wording.number(limit)} h"
    return f"≤ {shown}: {wording.price(Decimal(tier['rate']))}"
