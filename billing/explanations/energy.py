"""How the price of an `energy` line was formed, for each formula that its figures may name."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.explanations.figures import numbers, prices
from billing.models.settlements import Priced
from curves import wording


def _fixed(line: Priced) -> str:
    return _("At the agreed fixed price, which replaces the PUN and the spread.")


def _pun_by_hour(line: Priced) -> str:
    text = _("PUN weighted by your consumption in each hour, %(pun)s €/MWh, plus a spread of %(spread)s.")
    return text % prices(line, "pun", "spread")


def _pun_weighted(line: Priced) -> str:
    text = _("PUN weighted by the contract's hourly profile, %(pun)s €/MWh, plus a spread of %(spread)s.")
    return text % prices(line, "pun", "spread")


def _pun_on_account(line: Priced) -> str:
    provisional = _("Provisional: billed on account, and trued up when the hourly readings arrive.")
    return f"{provisional} {_pun_weighted(line)}"


def _fuel(line: Priced) -> str:
    text = _("Base price %(base)s €/MWh, plus the month's fuel index %(index)s, less the base index %(base_index)s.")
    origin = _("The index follows Brent, gas oil and fuel oils over the nine months before.")
    return f"{text % prices(line, 'base', 'index', 'base_index')} {origin}"


def _gas_discount(line: Priced) -> str:
    text = _("Regulated price (CCI) %(cci)s €/Smc × calorific value %(pcs)s / 38.52, less a discount of %(discount)s.")
    return text % prices(line, "cci", "pcs", "discount")


def _gas_indexed(line: Priced) -> str:
    text = _(
        "(Base price %(base)s €/Smc + the quarter's QE %(qe)s - base QE %(base_qe)s) × calorific value %(pcs)s / 38.1."
    ) % prices(line, "base", "qe", "base_qe", "pcs")
    text += " " + _("QE follows gas oil, fuel oil and Brent from the tenth to the second month before the quarter.")
    pcs_month = date.fromisoformat(line.figures["pcs_month"])
    if pcs_month == line.start_date.replace(day=1):
        return text
    provisional = _("Provisional: the calorific value is that of %(month)s, and is trued up when the new one is out.")
    return f"{provisional % {'month': wording.month(pcs_month)}} {text}"


def _heat(line: Priced) -> str:
    text = _("Reference gas price %(gas)s €/Smc × 1.60 / 9.60 × (1 - %(z)s) gives the price of a kWh of heat.")
    sentences = [text % (prices(line, "gas") | numbers(line, "z"))]
    if (percent := Decimal(line.figures["percent"])) != 100:
        sentences.append(_("You pay %(percent)s of it.") % {"percent": wording.percent(percent)})
    return " ".join(sentences)


_FORMULAS: dict[str, Callable[[Priced], str]] = {
    "fixed": _fixed,
    "pun_by_hour": _pun_by_hour,
    "pun_weighted": _pun_weighted,
    "pun_on_account": _pun_on_account,
    "fuel": _fuel,
    "gas_discount": _gas_discount,
    "gas_indexed": _gas_indexed,
    "heat": _heat,
}


def _energy(line: Priced) -> str:
    return _FORMULAS[line.figures["formula"]](line) if "formula" in line.figures else ""


def _losses(line: Priced) -> str:
    text = _("%(percent)s%% of the %(energy_mwh)s MWh metered, at the price of that energy.")
    return text % numbers(line, "percent", "energy_mwh")


def _discount(line: Priced) -> str:
    text = _("%(percent)s%% of the base price of %(base)s €/MWh, in the first two months of the supply year.")
    return text % (numbers(line, "percent") | prices(line, "base"))


EXPLANATIONS = {"energy": _energy, "losses": _losses, "discount": _discount}
