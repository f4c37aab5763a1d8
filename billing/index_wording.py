"""What the indices are called. Files give them by code."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Index(NamedTuple):
    name: StrOrPromise
    unit: StrOrPromise = ""


INDICES = {
    "ct": Index(_("Fuel cost, Ct"), "€/MWh"),
    "brent": Index("Brent", _("dollars a barrel")),
    "gasoil": Index(_("Gas oil"), _("dollars a tonne")),
    "btz": Index(_("Low-sulphur fuel oil, BTZ"), _("dollars a tonne")),
    "atz": Index(_("High-sulphur fuel oil, ATZ"), _("dollars a tonne")),
    "eur_usd": Index(_("Exchange rate"), _("dollars to the euro")),
    "cci": Index(_("Regulated gas price, CCI"), "€/Smc"),
    "qoa": Index(_("Additional gas charges, QOA"), "€/Smc"),
    "pcs": Index(_("Calorific value, PCS"), "MJ/Smc"),
    "gas_reference": Index(_("Reference gas price for heat"), "€/Smc"),
    "heat_network_gwh": Index(_("Heat delivered in the year"), "GWh"),
    "istat": Index(_("Consumer prices, ISTAT")),
}


def index_of(code: str) -> Index:
    """A contract may name its own index of the calorific value, which goes by its code."""
    return INDICES.get(code) or Index(code)


def index_name(code: str) -> str:
    return str(index_of(code).name)
