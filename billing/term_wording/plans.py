"""The terms that belong to one plan. The same name can have another unit, or another shape, in the next."""

from collections.abc import Iterable
from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from pydantic import BaseModel

from billing.plans import PLANS
from billing.plans.fuel_indexed import FuelTerms
from billing.plans.gas_discount import GasDiscountTerms
from billing.plans.gas_indexed import GasIndexedTerms
from billing.plans.heat import FlatTerms, TwoPartTerms
from billing.plans.pun_hourly import PunTerms
from billing.rules.terms import Terms
from billing.term_wording.glossary import SECTIONS, TERMS, Term


def _by_band(bands: Iterable[str], unit: str) -> dict[str, Term]:
    return {band: Term(band, unit) for band in bands}


def _invoiced(rule: StrOrPromise) -> Term:
    return replace(TERMS["invoice_months"], help=rule, left_to_plan=_("By the point's size"))


_LOSSES = Term(_("Network losses"), "%", _("Of the energy, at the same price."))
_YEARLY_FEE = Term(_("Yearly fee"), "€", _("A twelfth each month."))
_GAS = {
    "volume_coefficient": Term(_("Volume coefficient, C"), "Smc/m³", _("1 if the meter already gives Smc.")),
    "pcs_index": Term(
        _("Index of the calorific value"),
        help=_("Its name among the indices: small letters, digits and dashes."),
        on_bill=False,
    ),
}
_HEAT = {"billed_power_kw": replace(TERMS["billed_power_kw"], help=_("Only if a rate per kW names this plan."))}

PLAN_TERMS: dict[type[BaseModel], dict[str, Term]] = {
    PunTerms: {
        "spread": Term(_("Spread"), help=_("Added to each hour's PUN."), parts=_by_band(("F1", "F2", "F3"), "€/MWh")),
        "losses_percent": replace(
            _LOSSES,
            help=_("Of the energy, at the same price. If empty, 10, or 3.8 at medium voltage and 2 at high."),
            left_to_plan=_("By the voltage"),
        ),
        "fixed_price": Term(_("Fixed price"), "€/MWh", _("If entered, it replaces the PUN and the spread.")),
        "priced_on_totals": Term(
            _("Priced on band totals"), help=_("For a 2G meter, until its hours count."), on_bill=False
        ),
        "lighting_profile": Term(
            _("Lighting profile"),
            help=_("For public lighting only: the name of the profile that weighs the hours."),
            on_bill=False,
        ),
    },
    FuelTerms: {
        "base_price": Term(
            _("Base price"),
            help=_("F0 is for a meter with one total, or a single rate."),
            parts=_by_band(("F0", "F1", "F2", "F3"), "€/kWh"),
        ),
        "base_index": Term(_("Base fuel index"), "€/kWh", _("The price moves by the month's index less this.")),
        "single_rate": Term(_("One price for all hours"), help=_("Every hour at the F0 price.")),
        "losses_percent": _LOSSES,
        "discount_percent": Term(
            _("Discount in the first two months"), "%", _("Of the base price, in each supply year.")
        ),
        "yearly_fee": _YEARLY_FEE,
        "invoice_months": _invoiced(_("By size: every two months at low voltage with a power of up to 30 kW.")),
        "billed_power_kw": replace(
            TERMS["billed_power_kw"],
            help=_("With the voltage, it decides the point's size. If empty, the point does not count as small."),
        ),
    },
    GasDiscountTerms: {
        "discount": Term(_("Discount"), "€/Smc", _("Off the regulated price, CCI.")),
        "retail_price": Term(_("Retail charge"), "€/Smc", _("The month's QOA is added to it.")),
        "yearly_fee": _YEARLY_FEE,
        "expected_smc": Term(_("Expected consumption"), _("Smc a year"), _("It decides the point's size.")),
        **_GAS,
        "invoice_months": _invoiced(_("By size: every two months if under 10,000 Smc a year are expected.")),
    },
    GasIndexedTerms: {
        "base_price": Term(_("Base price"), "€/Smc", _("At a calorific value of 38.1 MJ/Smc.")),
        "base_qe": Term(_("Base QE"), "€/Smc", _("The price moves by the quarter's QE less this.")),
        "distribution_price": Term(_("Distribution"), "€/Smc", _("Not scaled by the calorific value.")),
        "monthly_fee": TERMS["monthly_fee"],
        **_GAS,
        "daily_capacity": Term(_("Daily capacity"), _("Smc a day"), _("If empty, no overrun is charged.")),
        "overrun_price": Term(
            _("Overrun price"), "€/Smc", _("From 110 to 115 per cent of the capacity."), on_bill=False
        ),
        "high_overrun_price": Term(
            _("High overrun price"), "€/Smc", _("Above 115 per cent of the capacity."), on_bill=False
        ),
        "expected_smc": Term(_("Expected consumption"), "Smc", _("The winter true-up needs both expected volumes.")),
        "expected_winter_smc": Term(_("Expected from November to March"), "Smc"),
        "winter_price": Term(
            _("Winter true-up"), "€/Smc", _("On the volume times the change in winter's share."), on_bill=False
        ),
        "winter_margin_points": Term(
            _("Winter margin"), _("percentage points"), _("No true-up within it."), on_bill=False
        ),
        "payment_method": Term(
            _("Method of payment"),
            help=_("It sets the usual bank guarantee."),
            choices={"direct_debit": _("Direct debit"), "bank_transfer": _("Bank transfer")},
            on_bill=False,
        ),
        "guarantee": Term(
            _("Bank guarantee"),
            "€",
            _("If empty, 15,000 with direct debit and 22,000 with bank transfer."),
            shown_from="guarantee_eur",
            on_bill=False,
        ),
    },
    Terms: _HEAT,
    TwoPartTerms: {
        **_HEAT,
        "power_kw": Term(_("Contracted heat power"), "kW", _("The fixed fee is this times the power price.")),
        "power_price": Term(_("Power price"), _("€/kW a year"), _("It follows ISTAT's index each January.")),
        "energy_percent": Term(_("Share of the heat price"), "%", _("The heat price follows gas.")),
    },
    FlatTerms: {
        **_HEAT,
        "yearly_amount": Term(_("Yearly amount"), "€", _("It follows the heat price each 1 October.")),
    },
}
_COMMODITIES: dict[type[BaseModel], str] = {plan.terms: plan.commodity for plan in PLANS.values()}
# Every plan has these, but no rate of that commodity can depend on them.
_IDLE_TERMS = {"gas": ("voltage", "billed_power_kw"), "heat": ("voltage",)}


def terms_of(model: type[BaseModel]) -> dict[str, Term]:
    return TERMS | PLAN_TERMS.get(model, {})


def sections_of(model: type[BaseModel]) -> dict[StrOrPromise, dict[str, Term]]:
    """The terms worth showing. The plan's own come first, and one that every plan has keeps its usual place."""
    terms = terms_of(model)
    own = {name: term for name, term in PLAN_TERMS.get(model, {}).items() if name not in Terms.model_fields}
    elsewhere = {*own, *_IDLE_TERMS.get(_COMMODITIES.get(model, ""), ())}
    shared = {
        heading: {name: terms[name] for name in names if name not in elsewhere} for heading, names in SECTIONS.items()
    }
    return {_("Prices and quantities"): own, **shared}
