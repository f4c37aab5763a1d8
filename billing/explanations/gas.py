from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.explanations.figures import numbers, prices
from billing.models.settlements import Priced
from curves import wording


def _retail(line: Priced) -> str:
    return _("The agreed %(base)s €/Smc plus the month's additional charges (QOA), %(qoa)s.") % prices(
        line, "base", "qoa"
    )


def _distribution(line: Priced) -> str:
    text = _("All the gas of the period, at the agreed %(price)s €/Smc.")
    return text % {"price": wording.price(line.price_eur)}


def _capacity_overrun(line: Priced) -> str:
    named = numbers(line, "peak", "capacity", "near", "far") | prices(line, "near_price", "far_price")
    sentences = [
        _("On %(day)s you drew %(peak)s Smc, against a daily capacity of %(capacity)s."),
        _("From 110%% to 115%% of it: %(near)s Smc at €%(near_price)s."),
    ]
    if Decimal(line.figures["far"]):
        sentences.append(_("Beyond that: %(far)s Smc at €%(far_price)s."))
    return " ".join(sentences) % (named | {"day": wording.day(date.fromisoformat(line.figures["day"]))})


def _winter_true_up(line: Priced) -> str:
    shares = {name: wording.percent(round(Decimal(line.figures[name]), 6)) for name in ("share", "expected")}
    found = _("November to March took %(share)s of the gas, against an agreed %(expected)s.") % shares
    if not line.price_eur:
        return " ".join([found, _("Nothing is due either way.")])
    rule = _("The price is that difference × %(rate)s €/Smc, on all the gas restated at 38.1 MJ/Smc.")
    return f"{found} {rule % prices(line, 'rate')}"


EXPLANATIONS = {
    "retail": _retail,
    "distribution": _distribution,
    "capacity_overrun": _capacity_overrun,
    "winter_true_up": _winter_true_up,
}
