"""What each term is called. They are in the order of the form; `plans` adds those of a single plan."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from billing.rate_wording import VAT_NAMES, VOLTAGES
from curves import wording


@dataclass(frozen=True)
class Stated:
    """How a bill states a term whose label and unit would not do there."""

    label: StrOrPromise
    show: Callable[[Any], str]


@dataclass(frozen=True)
class Term:
    label: StrOrPromise
    unit: StrOrPromise = ""
    help: StrOrPromise = ""
    choices: Mapping[Any, StrOrPromise] = field(default_factory=dict)
    parts: Mapping[str, "Term"] = field(default_factory=dict)
    """The fields of a nested model, or of each model in a tuple."""
    left_to_plan: StrOrPromise = ""
    """The name of the empty choice, where the plan works the term out from the others."""
    shown_from: str = ""
    """The property that tables show in its place."""
    on_bill: bool | Stated = True
    """Whether a bill states it among the contract's terms. One that is empty or off is never printed."""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else str(self.label)


def _unless_zero(percent: str) -> str:
    return wording.percent(Decimal(percent)) if Decimal(percent) else ""


_RATE = Term(_("Rate"), "€/MWh")
_HOUR_TIER = {"up_to": Term(_("Up to"), _("hours")), "rate": _RATE}
_PERCENT_TIER = {"up_to": Term(_("Up to"), "%"), "rate": _RATE}
_HOUR_HELP = _("Deviating hours, best tier first. Empty a row to drop it.")
_PERCENT_HELP = _("Irregularity, best tier first. Empty a row to drop it.")
_WIDER = _("The wider of the two margins applies.")
_WIN_WIN = Stated(_("Win-Win reference"), lambda option: f"{wording.price(Decimal(option['reference']))} €/MWh")

_NEGOTIATED: dict[StrOrPromise, dict[str, Term]] = {
    _("Power and prices"): {
        "max_power_kw": Term(_("Maximum hourly power, PM"), "kW", _("No hour of a curve can be above it.")),
        "energy_price": Term(_("Energy price"), "€/MWh"),
        "monthly_fee": Term(_("Monthly fee"), "€", _("Prorated by days in a partly supplied month.")),
        "excess_above_percent": Term(_("Power limit"), _("per cent of PM"), _("Energy above it in an hour is excess.")),
        "excess_price": Term(_("Excess price"), "€/MWh", _("If empty, the energy price.")),
        "expected_mwh": Term(_("Expected consumption"), "MWh"),
        "band_power_kw": Term(
            _("Power by band"),
            help=_("A quarter-hour above it is flagged, with no charge. If empty, PM."),
            parts={band: Term(band, "kW") for band in ("F1", "F2", "F3")},
            on_bill=False,
        ),
    },
    _("Invoicing"): {
        "payment_days": Term(_("Payment term"), _("days"), _("From the day of issue.")),
        "invoice_months": Term(_("Invoiced"), choices={1: _("Every month"), 2: _("Every two months")}),
    },
    _("Taxes and regulated charges"): {
        "vat_percent": Term(_("VAT"), "%"),
        "vat_follows": Term(
            _("VAT table"),
            help=_("From the table's first day, its rate replaces the fixed one."),
            choices=VAT_NAMES,
            on_bill=False,
        ),
        "intent_protocol": Term(
            _("Declaration of intent"),
            _("protocol number"),
            _("It is added to the member's declarations of intent, for the year of its date."),
            on_bill=Stated(_("Declaration of intent"), str),
        ),
        "intent_date": Term(_("Date of the declaration"), on_bill=False),
        "excise_exempt": Term(_("Exempt from excise")),
        "excise_exempt_percent": Term(
            _("Share exempt from excise"),
            "%",
            _("It is taken off each month's consumption before the excise steps."),
            left_to_plan=_("None"),
            on_bill=Stated(_("Share exempt from excise"), _unless_zero),
        ),
        "rate_class": Term(
            _("Rate class"), help=_("As in the rate tables, such as VAL1 for an energy-intensive firm. Usually empty.")
        ),
        "voltage": Term(_("Voltage"), choices=VOLTAGES, on_bill=False),
        "billed_power_kw": Term(
            _("Power for rates per kW"),
            "kW",
            _("If empty, the month's maximum as the distributor states it, or else its highest quarter-hour."),
            on_bill=False,
        ),
    },
    _("Start-up"): {
        "startup_months": Term(
            _("Months of start-up"), help=_("3 for a first-time customer, 4 with no telemetry yet.")
        ),
        "startup_forfeited": Term(
            _("Start-up energy forfeited"),
            help=_("If telemetry was not installed through the member's fault."),
            on_bill=False,
        ),
    },
}
# The agreement's clauses, which few contracts depart from.
_CLAUSES: dict[StrOrPromise, dict[str, Term]] = {
    _("Guarantee and discounts"): {
        "reference_price": Term(_("Reference price"), "€/MWh", _("The price guarantee applies once it is entered.")),
        "price_cap_percent": Term(_("Guaranteed ceiling"), _("per cent of the reference price"), on_bill=False),
        "off_peak_discount": Term(_("Off-peak discounts apply")),
        "off_peak_rate": Term(_("Off-peak discount"), "€/MWh", on_bill=False),
        "consortium_off_peak_rate": Term(_("Consortium's off-peak discount"), "€/MWh", on_bill=False),
    },
    _("Win-Win and loyalty"): {
        "win_win": Term(
            _("Win-Win"),
            help=_("Empty if not agreed. The base option needs only the refund share; the collar needs every field."),
            parts={
                "reference": Term(_("Reference fuel cost"), "€/MWh", _("If empty, 41.")),
                "alpha": Term(_("Refund share"), help=_("From 0 to 1. With a collar, it applies below the floor.")),
                "floor": Term(_("Collar floor"), "€/MWh"),
                "ceiling": Term(_("Collar ceiling"), "€/MWh"),
                "alpha_inner": Term(_("Refund share down to the floor")),
                "beta_inner": Term(_("Charge share up to the ceiling")),
                "beta": Term(_("Charge share above the ceiling")),
            },
            on_bill=_WIN_WIN,
        ),
        "loyalty": Term(
            _("Loyalty windows"),
            help=_("A window carries on into later contracts. Empty a row to drop it."),
            parts={
                "from": Term(_("First day")),
                "to": Term(_("Last day")),
                "earlier_mwh": Term(_("Before the portal"), "MWh"),
            },
            on_bill=False,
        ),
        "loyalty_rate": Term(_("Loyalty bonus"), "€/MWh", on_bill=False),
    },
    _("Black-outs"): {
        "blackout_rate": Term(_("Black-out indemnity"), "€/MWh", on_bill=False),
        "blackout_run_hours": Term(_("Paid of an unbroken run"), _("hours"), on_bill=False),
        "blackout_year_hours": Term(
            _("Covered in a supply year"), _("hours"), _("Unpaid hours count too."), on_bill=False
        ),
    },
    _("Deadlines"): {
        "deadline_weekday": Term(_("Deadline day"), help=_("In the week before."), choices=WEEKDAYS, on_bill=False),
        "deadline_time": Term(_("Deadline time"), on_bill=False),
        "reliable_percent": Term(
            _("Reliable hours needed"), "%", _("With fewer, the later deadline applies."), on_bill=False
        ),
        "late_deadline_weekday": Term(_("Later deadline day"), choices=WEEKDAYS, on_bill=False),
        "late_deadline_time": Term(_("Later deadline time"), on_bill=False),
    },
    _("Tolerance"): {
        "above_plan_percent": Term(_("Margin above"), _("per cent of the plan"), _WIDER, on_bill=False),
        "above_power_percent": Term(_("Margin above"), _("per cent of PM"), on_bill=False),
        "below_plan_percent": Term(_("Margin below"), _("per cent of the plan"), _WIDER, on_bill=False),
        "below_power_percent": Term(_("Margin below"), _("per cent of PM"), on_bill=False),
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
SECTIONS = _NEGOTIATED | _CLAUSES
STANDARD_CLAUSES = {name for terms in _CLAUSES.values() for name in terms}
TERMS = {name: term for terms in SECTIONS.values() for name, term in terms.items()}

# What the plans' validators say. They are pure and cannot translate, so the form does.
OBJECTIONS = [
    gettext_noop("a collar needs its floor, its ceiling and all four shares"),
    gettext_noop("the reference must lie between the floor and the ceiling"),
    gettext_noop("a window cannot end before it starts"),
    gettext_noop("two windows cannot start on the same day"),
    gettext_noop("a protocol number has 17 digits, a dash and 6 digits"),
    gettext_noop("a declaration of intent needs its date"),
    gettext_noop("to bill without VAT, keep the usual rate and enter the declaration of intent"),
    gettext_noop("tiers go from the lowest limit and highest rate to the highest limit and lowest rate"),
]
