"""What each term is called. A new term or plan needs only its entries here, in the order of the form."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Term:
    label: StrOrPromise
    unit: StrOrPromise = ""
    help: StrOrPromise = ""
    choices: Mapping[Any, StrOrPromise] = field(default_factory=dict)
    parts: Mapping[str, "Term"] = field(default_factory=dict)
    """The fields of a nested model, or of each model in a tuple."""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else str(self.label)


_RATE = Term(_("Rate"), "€/MWh")
_HOUR_TIER = {"up_to": Term(_("Up to"), _("hours")), "rate": _RATE}
_PERCENT_TIER = {"up_to": Term(_("Up to"), "%"), "rate": _RATE}
_HOUR_HELP = _("Deviating hours, best tier first. Empty a row to drop it.")
_PERCENT_HELP = _("Irregularity, best tier first. Empty a row to drop it.")
_WIDER = _("The wider of the two margins applies.")

SECTIONS: dict[StrOrPromise, dict[str, Term]] = {
    _("Power and prices"): {
        "max_power_kw": Term(_("Maximum hourly power, PM"), "kW", _("No hour of a curve can be above it.")),
        "energy_price": Term(_("Energy price"), "€/MWh"),
        "monthly_fee": Term(_("Monthly fee"), "€", _("Prorated by days in a partly supplied month.")),
        "excess_above_percent": Term(_("Power limit"), _("per cent of PM"), _("Energy above it in an hour is excess.")),
        "excess_price": Term(_("Excess price"), "€/MWh", _("If empty, the energy price.")),
        "expected_mwh": Term(_("Expected consumption"), "MWh"),
    },
    _("Guarantee and discounts"): {
        "reference_price": Term(_("Reference price"), "€/MWh", _("The price guarantee applies once it is entered.")),
        "price_cap_percent": Term(_("Guaranteed ceiling"), _("per cent of the reference price")),
        "off_peak_discount": Term(_("Off-peak discounts apply")),
        "off_peak_rate": Term(_("Off-peak discount"), "€/MWh"),
        "consortium_off_peak_rate": Term(_("Consortium's off-peak discount"), "€/MWh"),
    },
    _("Invoicing"): {
        "payment_days": Term(_("Payment term"), _("days"), _("From the day of issue.")),
        "invoice_months": Term(_("Invoiced"), choices={1: _("Every month"), 2: _("Every two months")}),
    },
    _("Taxes"): {
        "vat_percent": Term(_("VAT"), "%"),
        "intent_protocol": Term(
            _("Declaration of intent"), _("protocol number"), _("17 digits, a dash and 6 digits. Lines bear no VAT.")
        ),
        "intent_date": Term(_("Date of the declaration")),
        "excise_exempt": Term(_("Exempt from excise")),
    },
    _("Start-up"): {
        "startup_months": Term(_("Start-up"), _("months"), _("3 for a first-time customer, 4 with no telemetry yet.")),
        "startup_forfeited": Term(
            _("Start-up energy forfeited"), help=_("If telemetry was not installed through the member's fault.")
        ),
    },
    _("Deadlines"): {
        "deadline_weekday": Term(_("Deadline day"), help=_("In the week before."), choices=WEEKDAYS),
        "deadline_time": Term(_("Deadline time")),
        "reliable_percent": Term(_("Reliable hours needed"), "%", _("With fewer, the later deadline applies.")),
        "late_deadline_weekday": Term(_("Later deadline day"), choices=WEEKDAYS),
        "late_deadline_time": Term(_("Later deadline time")),
    },
    _("Tolerance"): {
        "above_plan_percent": Term(_("Margin above"), _("per cent of the plan"), _WIDER),
        "above_power_percent": Term(_("Margin above"), _("per cent of PM")),
        "below_plan_percent": Term(_("Margin below"), _("per cent of the plan"), _WIDER),
        "below_power_percent": Term(_("Margin below"), _("per cent of PM")),
    },
    _("Bonuses"): {
        "programming_week": Term(_("Weekly programming bonus"), help=_HOUR_HELP, parts=_HOUR_TIER),
        "programming_month": Term(_("Monthly programming bonus"), help=_HOUR_HELP, parts=_HOUR_TIER),
        "programming_year": Term(_("Annual programming bonus"), help=_HOUR_HELP, parts=_HOUR_TIER),
        "regularity_week": Term(_("Weekly regularity bonus"), help=_PERCENT_HELP, parts=_PERCENT_TIER),
        "regularity_month": Term(_("Monthly regularity bonus"), help=_PERCENT_HELP, parts=_PERCENT_TIER),
        "regularity_year": Term(_("Annual regularity bonus"), help=_PERCENT_HELP, parts=_PERCENT_TIER),
    },
}
TERMS = {name: term for terms in SECTIONS.values() for name, term in terms.items()}

# What the plans' validators say. They are pure and cannot translate, so the form does.
OBJECTIONS = [gettext_noop("tiers go from the lowest limit and highest rate to the highest limit and lowest rate")]
