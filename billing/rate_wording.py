"""What the choices of a rate are called."""

from django.utils.translation import gettext_lazy as _

from billing.rules.rates import BASES, VAT_CODES, Basis, Hours
from billing.wording import CHARGE_NAMES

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
