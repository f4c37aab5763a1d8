"""One bonus as a ladder of tiers, with the way up and the way down in words.

Shown figures are rounded against the member, so that 5.001 % never reads as the 5 % that it has missed.
"""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from billing.rules.bonuses import Bonus, Distance, Result
from billing.wording import charge_name
from curves import wording
from curves.wording import euros, kwh, number, price


@dataclass(frozen=True)
class Rung:
    limit: str
    rate: str
    cents: int
    reached: bool


@dataclass(frozen=True)
class Ladder:
    name: str
    bonus: Bonus
    measure: str
    rungs: list[Rung]
    way_up: str
    way_down: str


def ladder(result: Result, bonus: Bonus, *, settled: bool) -> Ladder:
    in_hours = bonus is result.programming
    better, worse = result.to_better_tier(bonus), result.to_worse_tier(bonus)
    return Ladder(
        name=charge_name(bonus.code),
        bonus=bonus,
        measure=_deviating_hours(result) if in_hours else _irregularity(result),
        rungs=_rungs(bonus, in_hours=in_hours, scored=result.tally.hours > 0),
        way_up=_way_up(better, settled=settled) if better and result.tally.hours else "",
        way_down=_way_down(worse, settled=settled) if worse and result.tally.hours else "",
    )


def percent(irregularity_percent: Fraction | None) -> str:
    return "∞" if irregularity_percent is None else wording.irregularity(irregularity_percent)


def _deviating_hours(result: Result) -> str:
    count = result.tally.deviating_hours
    return ngettext("%(count)s deviating hour", "%(count)s deviating hours", count) % {"count": number(count)}


def _irregularity(result: Result) -> str:
    if result.regularity.measure is None:
        return _("Energy was drawn and none was planned, which is beyond every tier")
    return _("Irregularity %(percent)s") % {"percent": percent(result.regularity.measure)}


def _rungs(bonus: Bonus, *, in_hours: bool, scored: bool) -> list[Rung]:
    rungs, limit = [], ""
    for place, step in enumerate(bonus.steps):
        exact = Decimal(step.up_to.numerator) / step.up_to.denominator
        limit = f"{number(floor(exact))}\N{NO-BREAK SPACE}h" if in_hours else wording.percent(exact)
        reached = scored and place == bonus.tier
        rungs.append(
            Rung(f"≤\N{NO-BREAK SPACE}{limit}", price(step.rate_eur_mwh), bonus.cents_at(step.rate_eur_mwh), reached)
        )
    return rungs and [*rungs, Rung(f">\N{NO-BREAK SPACE}{limit}", "0", 0, scored and bonus.tier is None)]


def _way_up(distance: Distance, *, settled: bool) -> str:
    if distance.deviation_wh is None:
        # A deviating hour stays counted, so even a running period cannot climb back.
        amount, within_reach = _hours(distance), False
    else:
        amount, within_reach = _points(ceil(distance.measure * 100), ceil(distance.deviation_wh / 1000)), not settled
    if within_reach:
        sentence = _("%(amount)s from the tier above, which would pay %(euros)s more.")
    else:
        sentence = _("The tier above, worth %(euros)s more, was missed by %(amount)s.")
    return sentence % {"amount": amount, "euros": euros(distance.worth_cents)}


def _way_down(distance: Distance, *, settled: bool) -> str:
    if distance.deviation_wh is None:
        amount = _hours(distance)
    else:
        amount = _points(floor(distance.measure * 100), distance.deviation_wh // 1000)
    if settled:
        sentence = _("Kept with %(amount)s to spare. Beyond that, %(euros)s less.")
    elif distance.measure:
        sentence = _("%(amount)s to spare. Beyond that, %(euros)s less.")
    else:
        sentence = _("Right at the limit. Any more means %(euros)s less.")
    return sentence % {"amount": amount, "euros": euros(distance.worth_cents)}


def _hours(distance: Distance) -> str:
    count = int(distance.measure)
    return ngettext("%(count)s hour", "%(count)s hours", count) % {"count": number(count)}


def _points(hundredths: int, deviation_kwh: int) -> str:
    figures = {"points": number(Decimal(hundredths) / 100, 2), "energy": kwh(deviation_kwh * 1000)}
    return _("%(points)s points (%(energy)s off the plan)") % figures
