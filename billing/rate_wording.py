"""What the choices of a rate are called."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.rules.rates import BASES, VAT_CODES, Basis, Hours, Item, Step
from billing.wording import CHARGE_NAMES
from curves import wording

VAT_NAMES = dict(zip(VAT_CODES, (_("Standard VAT"), _("Reduced VAT")), strict=True))
ITEM_NAMES = {code: VAT_NAMES.get(code) or CHARGE_NAMES[code] for code in BASES}
VOLTAGES = {"LV": _("Low voltage"), "MV": _("Medium voltage"), "HV": _("High voltage")}
HOURS_NAMES = {Hours.PEAK.value: _("Peak hours"), Hours.OTHER.value: _("Other hours")}
BASIS_NAMES = {
    Basis.POINT.value: _("€ per point a year"),
    Basis.POWER.value: _("€ per kW a year"),
    Basis.ENERGY.value: _("€ per kWh"),
    Basis.FLAT.value: _("€ a month, flat"),
    Basis.REACTIVE.value: _("€ per kvarh"),
    Basis.VOLUME.value: _("€ per Smc"),
    Basis.VOLUME_YTD.value: _("€ per Smc, in steps of the year"),
    Basis.PERCENT.value: _("per cent"),
}
_STEP_UNITS = {Basis.ENERGY: "kWh", Basis.REACTIVE: "%"}


def limits_in_words(item: Item, voltage: str, rate_class: str) -> str:
    """Whom and what a rate is confined to."""
    months = _between(item.months, "kWh")
    limits = [
        VOLTAGES.get(voltage),
        rate_class and gettext("class %(name)s") % {"name": rate_class},
        HOURS_NAMES.get(item.hours),
        _between(item.step, _STEP_UNITS.get(item.basis, "Smc")),
        months and gettext("months of %(limits)s") % {"limits": months},
    ]
    return " · ".join(map(str, filter(None, limits)))


def _between(step: Step, unit: str) -> str:
    limits = zip(">≤", step, strict=True)
    return ", ".join(f"{sign}\N{NO-BREAK SPACE}{wording.number(limit)} {unit}" for sign, limit in limits if limit)
