"""What billing's codes are called on screen and on paper."""

from datetime import date, datetime

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.index_wording import index_name
from billing.rules.bonuses import Span, Status
from billing.rules.causes import Cause
from billing.rules.charges import Lack, Missing, Unit
from curves import wording
from curves.rules.readings import Gap

PLAN_NAMES = {
    "orobie": _("Orobie agreement"),
    "pun_hourly": _("Hourly market price"),
    "fuel_indexed": _("Fuel-indexed power"),
    "gas_discount": _("Gas with a discount"),
    "gas_indexed": _("Oil-indexed gas"),
    "heat_single": _("District heat, by the kWh"),
    "heat_two_part": _("District heat, in two parts"),
    "heat_flat": _("District heat, flat amount"),
}
SPANS = {Span.WEEK.value: _("Week"), Span.MONTH.value: _("Month"), Span.YEAR.value: _("Supply year")}
STATUSES = {
    Status.COUNTED.value: _("Counted"),
    Status.STARTUP.value: _("Start-up"),
    Status.EXCLUDED.value: _("Excluded"),
}
UNITS: dict[str, StrOrPromise] = {
    Unit.MWH.value: "MWh",
    Unit.SMC.value: "Smc",
    Unit.MONTH.value: _("month"),
    Unit.KW_MONTH.value: _("kW a month"),
    Unit.MVARH.value: "Mvarh",
    Unit.EACH.value: _("item"),
}

# In the order of a document's lines.
CHARGE_NAMES = {
    "energy": _("Energy"),
    "energy_excess": _("Energy above the power limit"),
    "losses": _("Network losses"),
    "discount": _("Discount"),
    "retail": _("Retail charge"),
    "distribution": _("Distribution"),
    "capacity_overrun": _("Capacity overrun"),
    "winter_true_up": _("Winter true-up"),
    "fixed_fee": _("Fixed fee"),
    "programming_week": _("Weekly programming bonus"),
    "regularity_week": _("Weekly regularity bonus"),
    "programming_month": _("Monthly programming bonus"),
    "regularity_month": _("Monthly regularity bonus"),
    "programming_year": _("Annual programming bonus"),
    "regularity_year": _("Annual regularity bonus"),
    "win_win": _("Win-Win true-up"),
    "price_cap": _("Price guarantee"),
    "loyalty": _("Loyalty bonus"),
    "off_peak": _("Off-peak discount"),
    "off_peak_consortium": _("Consortium's off-peak discount"),
    "blackout": _("Black-out indemnity"),
    "maintenance": _("Substation maintenance"),
    "meter_check": _("Meter check"),
    "network": _("Network charges"),
    "dispatching": _("Dispatching"),
    "transport": _("Gas transport"),
    "storage": _("Gas storage"),
    "distribution_fixed": _("Distribution, fixed part"),
    "metering": _("Metering"),
    "capacity": _("Capacity charges"),
    "system": _("System charges"),
    "reactive": _("Reactive energy"),
    "reactive_fed": _("Reactive energy fed in"),
    "excise": _("Excise"),
    "regional_surcharge": _("Regional surcharge"),
    "manual": _("Other item"),
    "stamp_duty": _("Stamp duty"),
}

CAUSES = {
    Cause.READINGS: _("The readings were corrected."),
    Cause.CURVE: _("The curve was adjusted."),
    Cause.PLAN: _("The curve that counts for these days changed."),
    Cause.EXCLUDED: _("The week was excluded from the weekly bonuses."),
    Cause.READMITTED: _("The week is no longer excluded from the weekly bonuses."),
    Cause.CALENDAR: _("The holidays or the time bands changed."),
    Cause.FIXED_PRICE: _("A fixed price replaced the market's."),
    Cause.VAT: _("The VAT rate changed."),
    Cause.INTENT: _("The declaration of intent that applies changed."),
    Cause.CARRY_OVER: _("The energy carried over from earlier periods changed."),
    Cause.INDEX: _("An index was corrected."),
    Cause.PRICES: _("The market's prices (PUN) were corrected."),
    Cause.FINAL: _("Final data replaced the provisional ones."),
    Cause.RATE: _("A rate changed."),
    Cause.PEAK_HOURS: _("The list of peak hours changed."),
    Cause.MAXIMUM: _("The maximum power that the distributor states changed."),
    Cause.TERMS: _("The contract's terms changed."),
    Cause.DATES: _("The contract's dates changed."),
    Cause.POOL: _("Another contract that shares in this item changed."),
    Cause.LATE: _("The data for this item arrived after the period was billed."),
    Cause.ENTERED: _("The supplier entered or changed this item after the period was billed."),
    Cause.REVERSED: _("The supplier reversed this item."),
}

# What the supplier's staff can do about each lack.
REMEDIES = {
    Lack.CURVE: _("Enter the point's typical curve."),
    Lack.INDEX: _("Enter it, or import it under the code “%(index)s”."),
    Lack.RATE: _("Enter the rate, or let the last one serve as an estimate."),
    Lack.REACTIVE: _("Import the readings."),
    Lack.VOLTAGE: _("Enter the voltage among the contract's terms."),
    Lack.PRICES: _("Import GME's file."),
    Lack.PROFILE: _("Load a complete profile."),
    Lack.PEAK_HOURS: _("Import Terna's list."),
    Lack.HOURLY_METER: _(
        "Give the contract a rate class with rates of 0 for peak and other hours, and one for all hours."
    ),
}


def plan_choices() -> list[tuple[str, StrOrPromise]]:
    return list(PLAN_NAMES.items())


def charge_name(code: str) -> str:
    return str(CHARGE_NAMES[code])


def missing_with_remedy(what: Missing) -> str:
    """For staff."""
    return f"{missing(what)} {str(REMEDIES.get(what.lack, '')) % dict(what.figures)}".rstrip()


def missing(what: Missing) -> str:  # noqa: C901  (a case for each lack)
    """Members read this too, so it asks nothing of the reader."""
    figures = what.figures
    match what.lack:
        case Lack.READINGS:
            first = Gap(*(datetime.fromisoformat(str(figures[edge])) for edge in ("start", "end")))
            named = gettext("Readings are missing %(gap)s.") % {"gap": wording.gap(first)}
            if others := int(figures["gaps"]) - 1:
                more = ngettext("There is %(count)s more gap.", "There are %(count)s more gaps.", others)
                return f"{named} {more % {'count': others}}"
            return named
        case Lack.CURVE:
            day = wording.day(date.fromisoformat(str(figures["day"])))
            return gettext("No curve is in force on %(day)s.") % {"day": day}
        case Lack.CARRY_OVER:
            return gettext("The carry-over is not known, because an earlier start-up or excluded period has a gap.")
        case Lack.INDEX:
            month = wording.month(date.fromisoformat(str(figures["month"])))
            names = {"index": index_name(str(figures["index"])), "month": month}
            if "impossible" in figures:
                cause = gettext("The index “%(index)s” has a value for %(month)s that cannot be right.")
            else:
                cause = gettext("The index “%(index)s” has no value for %(month)s.")
            return cause % names
        case Lack.RATE:
            item = str(figures["item"] or charge_name(str(figures["code"])))
            names = {"item": item, "day": wording.day(date.fromisoformat(str(figures["day"])))}
            return gettext("“%(item)s” has no rate for %(day)s.") % names
        case Lack.REACTIVE:
            cause = gettext("Reactive readings are missing in %(band)s (quarter-hours: %(quarters)s).")
            return cause % dict(figures)
        case Lack.POWER:
            return gettext("A rate per kW needs the month's quarter-hours, or “Power for rates per kW” in the terms.")
        case Lack.VOLTAGE:
            return gettext("A rate depends on the voltage, which the contract does not state.")
        case Lack.PRICES:
            day = wording.day(date.fromisoformat(str(figures["day"])))
            return gettext("The PUN is missing from %(day)s.") % {"day": day}
        case Lack.PROFILE if "band" in figures:
            cause = gettext("The lighting profile “%(profile)s” is zero throughout %(band)s.")
            return cause % dict(figures)
        case Lack.PROFILE:
            hour = wording.moment(datetime.fromisoformat(str(figures["hour"])))
            cause = gettext("The lighting profile “%(profile)s” lacks the hour from %(hour)s.")
            return cause % {"profile": figures["profile"], "hour": hour}
        case Lack.PEAK_HOURS:
            return gettext("The peak hours of %(year)s have not been entered.") % dict(figures)
        case Lack.HOURLY_METER:
            return gettext("A rate goes by peak hours, which this meter does not measure.")
        case Lack.PEER:
            return gettext("This is shared with other contracts, and not all of them can be settled yet.")
