from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.explanations.figures import prices
from billing.models.settlements import Priced
from billing.rules.money import rounded
from billing.rules.off_peak import OffPeak
from curves import wording
from curves.rules.clock import Period
from curves.rules.units import to_mwh


def _win_win(line: Priced) -> str:
    figures = line.figures
    costs = prices(line, "cost", "reference")
    against = _("Fuel cost weighted by consumption: %(cost)s €/MWh, against a reference of %(reference)s.") % costs
    formula = " + ".join(
        f"{wording.number(Decimal(share))} × {wording.price(Decimal(figures[f'way_{place}']))}"
        for place in range(2)
        if (share := figures.get(f"share_{place}"))
    )
    if not formula:
        return " ".join([against, _("Nothing is due either way.")])
    is_refund = Decimal(figures["cost"]) < Decimal(figures["reference"])
    result = _("Refund per MWh: %(formula)s.") if is_refund else _("Charge per MWh: %(formula)s.")
    return f"{against} {result % {'formula': formula}}"


def _loyalty(line: Priced) -> str:
    figures = line.figures
    parts = {
        "days": wording.days(Period.through(date.fromisoformat(figures["from"]), date.fromisoformat(figures["to"]))),
        "metered": wording.number(to_mwh(figures["metered_wh"])),
        "earlier": wording.number(Decimal(figures["earlier_mwh"])),
    }
    if Decimal(figures["earlier_mwh"]):
        return _("Window %(days)s: %(metered)s MWh metered and %(earlier)s MWh from before the portal.") % parts
    return _("Window %(days)s: %(metered)s MWh metered.") % parts


def _off_peak(line: Priced) -> str:
    found = OffPeak(**{field.name: line.figures[field.name] for field in fields(OffPeak)})
    return _(
        "Off-peak share %(actual)s, against %(typical)s in the typical curve: %(points)s points above, "
        "at %(rate)s €/MWh each."
    ) % {
        "actual": wording.percent(rounded(found.actual_percent, 4)),
        "typical": wording.percent(rounded(found.typical_percent, 4)),
        "points": wording.number(rounded(found.points_above, 4)),
        "rate": wording.price(Decimal(line.figures["rate"])),
    }


def _blackout(line: Priced) -> str:
    figures = line.figures
    parts = {
        "start": wording.moment(datetime.fromisoformat(figures["start"])),
        "zero": wording.number(Decimal(figures["zero_quarters"]) / 4),
        "paid": wording.number(Decimal(figures["paid_quarters"]) / 4),
        "run": figures["run_hours"],
        "year": figures["year_hours"],
        "days": ", ".join(wording.day(date.fromisoformat(day)) for day in figures["reference_days"].split()),
    }
    sentences = [_("From %(start)s: %(zero)s h measured at zero.")]
    if figures["paid_quarters"] < figures["zero_quarters"]:
        sentences.append(_("Paid: %(paid)s h, within %(run)s h in a row and the supply year's first %(year)s h."))
    sentences.append(_("The energy is the mean of the same times on %(days)s."))
    return " ".join(sentences) % parts


EXPLANATIONS = {"win_win": _win_win, "loyalty": _loyalty, "off_peak": _off_peak, "blackout": _blackout}
