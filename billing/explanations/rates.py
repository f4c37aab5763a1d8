from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from billing.models.settlements import Priced
from billing.rules.rates import BASES, VAT_CODES, Basis, Hours
from billing.rules.taxes import STAMP_DUTY, STAMP_DUTY_ABOVE_CENTS
from curves import wording
from curves.rules.units import to_kwh

_SMC = "\N{NO-BREAK SPACE}Smc"


def _from_table(line: Priced) -> str:
    figures = line.figures
    describe = _reactive_fed if line.code == "reactive_fed" else _SENTENCES[figures["basis"]]
    sentences = [*describe(figures, wording.price(Decimal(figures["rate"])))]
    if "exempt_percent" in figures:
        exempt = wording.percent(Decimal(figures["exempt_percent"]))
        sentences.insert(0, _("The exempt share, %(share)s, is taken off the consumption first.") % {"share": exempt})
    if "class" in figures:
        sentences.append(_("This is the rate of the class %(name)s.") % {"name": figures["class"]})
    if months := _limits(figures, "month_", "\N{NO-BREAK SPACE}kWh"):
        sentences.append(_("It applies to months %(limits)s.") % {"limits": months})
    if figures["is_split"]:
        sentences.append(_("This rate covers part of the month: %(days)s.") % {"days": wording.days(line.period)})
    if figures["is_estimate"]:
        sentences.insert(0, _("Estimated at the last known rate, and trued up when the new one is out."))
    return " ".join(sentences)


def _point(figures: Mapping[str, Any], rate: str) -> Iterator[str]:
    yield _("A twelfth of €%(rate)s a year.") % {"rate": rate}
    yield from _days(figures)


def _power(figures: Mapping[str, Any], rate: str) -> Iterator[str]:
    named = {"rate": rate, "power": wording.number(to_kwh(figures["power_w"]))}
    if figures.get("is_stated"):
        yield _("The distributor's stated maximum of %(power)s kW, at a twelfth of €%(rate)s per kW a year.") % named
    elif figures["is_peak"]:
        yield _("The month's peak of %(power)s kW, at a twelfth of €%(rate)s per kW a year.") % named
    else:
        yield _("The agreed %(power)s kW, at a twelfth of €%(rate)s per kW a year.") % named
    yield from _days(figures)


def _flat(figures: Mapping[str, Any], rate: str) -> Iterator[str]:
    if "month_wh" in figures:
        energy = wording.kwh(figures["month_wh"])
        yield _("A flat €%(rate)s for a month of %(energy)s.") % {"rate": rate, "energy": energy}
    else:
        yield _("A flat €%(rate)s a month.") % {"rate": rate}


def _volume(figures: Mapping[str, Any], rate: str) -> Iterator[str]:
    named = {"rate": rate, "step": _limits(figures, "", _SMC)} | {
        name: wording.number(Decimal(figures.get(f"{name}_smc", 0))) + _SMC for name in ("month", "part", "earlier")
    }
    if not named["step"]:
        yield _("%(part)s at €%(rate)s per Smc.") % named
        return
    if "earlier_smc" in figures:
        yield _("The month's %(month)s follow %(earlier)s drawn earlier in the year.") % named
        yield _("The year's part %(step)s costs €%(rate)s per Smc.") % named
    else:
        yield _("Of the month's %(month)s, the part %(step)s, at €%(rate)s per Smc.") % named
    if figures["is_split"]:
        yield _("Shared in the ratio of %(part)s to %(month)s.") % named


def _energy(figures: Mapping[str, Any], rate: str) -> Iterator[str]:
    named = {"rate": rate, "month": wording.kwh(figures["month_wh"]), "part": wording.kwh(figures["part_wh"])}
    if step := _limits(figures, "", "\N{NO-BREAK SPACE}kWh"):
        yield _("Of the month's %(month)s, the part %(step)s, at €%(rate)s per kWh.") % (named | {"step": step})
        if figures["is_split"]:
            yield _("Shared in the ratio of %(part)s to %(month)s.") % named
    elif hours := figures.get("hours"):
        sentence = (
            _("%(part)s in Terna's peak hours (%(count)s h), at €%(rate)s per kWh.")
            if hours == Hours.PEAK
            else _("%(part)s outside Terna's peak hours (%(count)s h), at €%(rate)s per kWh.")
        )
        yield sentence % (named | {"count": wording.number(figures["hour_count"])})
    else:
        yield _("%(part)s at €%(rate)s per kWh.") % named
    if losses := Decimal(figures["losses"]):
        yield _("Losses add %(losses)s to the energy.") % {"losses": wording.percent(losses)}


def _reactive(figures: Mapping[str, Any], rate: str) -> Iterator[str]:
    month, part = _kvarh(figures["reactive_varh"]), _kvarh(figures["part_varh"])
    named = {"rate": rate, "band": figures["band"], "month": month, "part": part}
    yield _("%(band)s: %(month)s against %(active)s.") % (named | {"active": wording.kwh(figures["active_wh"])})
    if step := _limits(figures, "", "%"):
        yield _("The part %(step)s of the active energy costs €%(rate)s per kvarh.") % (named | {"step": step})
    if figures["is_split"]:
        yield _("Shared in the ratio of %(part)s to %(month)s.") % named


def _reactive_fed(figures: Mapping[str, Any], rate: str) -> Iterator[str]:
    named = {"rate": rate} | {kind: _kvarh(figures[f"{kind}_varh"]) for kind in ("capacitive", "inductive")}
    yield (
        _("Fed into the grid in F3: %(capacitive)s capacitive and %(inductive)s inductive, at €%(rate)s per kvarh.")
        % named
    )


def _kvarh(varh: int) -> str:
    return f"{wording.number(to_kwh(varh))}\N{NO-BREAK SPACE}kvarh"


def _days(figures: Mapping[str, Any]) -> Iterator[str]:
    if figures["days"] != figures["days_in_month"]:
        yield _("Days billed: %(days)s of %(days_in_month)s.") % dict(figures)


def _limits(figures: Mapping[str, Any], prefix: str, unit: str) -> str:
    words = {"above": _("above %(limit)s"), "up_to": _("up to %(limit)s")}
    return " ".join(
        text % {"limit": wording.number(Decimal(figures[prefix + edge])) + unit}
        for edge, text in words.items()
        if prefix + edge in figures
    )


def _stamp_duty(line: Priced) -> str:
    return _("Due where an invoice's amounts without VAT exceed %(limit)s.") % {
        "limit": wording.euros(STAMP_DUTY_ABOVE_CENTS)
    }


_SENTENCES = {
    Basis.POINT: _point,
    Basis.POWER: _power,
    Basis.FLAT: _flat,
    Basis.ENERGY: _energy,
    Basis.REACTIVE: _reactive,
    Basis.VOLUME: _volume,
    Basis.VOLUME_YTD: _volume,
}
EXPLANATIONS = {STAMP_DUTY: _stamp_duty, **{code: _from_table for code in BASES if code not in VAT_CODES}}
