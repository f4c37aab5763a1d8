"""Each hour at the market's price plus a spread. A meter of totals pays a weighted mean of those prices."""

from collections.abc import Iterator
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field, model_validator

from billing.plans.base import Plan
from billing.plans.common import BandEnergy, energy_and_losses, figure
from billing.rules.charges import Blocked, Due, Lack, Lacking, Missing, or_blocked
from billing.rules.facts import Facts
from billing.rules.terms import Amount, Terms
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Ints, Period, quarter_start
from curves.rules.terms import Percent

Decimals = NDArray[np.object_]

CLOCK_WEIGHTS = np.array([1] * 6 + [4] * 9 + [8] * 7 + [1] * 2)

# ARERA's factors, second-hand.
LOSSES_PERCENT = {"LV": Decimal(10), "MV": Decimal("3.8"), "HV": Decimal(2)}


def usual_losses_percent(voltage: object) -> Decimal:
    return LOSSES_PERCENT.get(str(voltage), LOSSES_PERCENT["LV"])


class Spread(BaseModel, frozen=True, extra="forbid"):
    F1: Amount = Decimal("5.20")
    F2: Amount = Decimal("5.20")
    F3: Amount = Decimal("5.20")


class PunTerms(Terms, frozen=True):
    not_renewed = ("fixed_price",)
    kept = ("losses_percent",)

    spread: Spread = Spread()
    losses_percent: Percent = Decimal(10)
    priced_on_totals: bool = False
    """For a 2G meter, until staff say that its hours count."""
    lighting_profile: Annotated[str, Field(pattern=r"^[a-z0-9_-]{0,40}$")] = ""
    """For public lighting: the profile that weighs the hours."""
    fixed_price: Amount | None = None
    """Euro per MWh, from an accepted quote. It replaces the PUN and the spread."""

    @model_validator(mode="before")
    @classmethod
    def _losses_by_voltage(cls, values: Any) -> Any:
        if isinstance(values, dict):
            return {"losses_percent": usual_losses_percent(values.get("voltage"))} | values
        return values


def hourly_pun(facts: Facts[PunTerms], month: Period) -> Decimals:
    """The mean of each hour's quarters. Raises `Lacking`."""
    prices, quarters = facts.read_prices(month), month.quarters()
    try:
        by_quarter = np.fromiter(map(prices.__getitem__, quarters), object, len(quarters))
    except KeyError as unpriced:
        raise Lacking(Missing(Lack.PRICES, {"day": quarter_start(unpriced.args[0]).date().isoformat()})) from None
    return np.asarray(by_quarter.reshape(-1, 4).sum(axis=1) * Decimal("0.25"))


def hour_weights(facts: Facts[PunTerms], month: Period) -> Ints:
    """By the clock, or by the contract's lighting profile. Raises `Lacking`."""
    if not (name := facts.terms.on(month.start).lighting_profile):
        return np.asarray(CLOCK_WEIGHTS[month.week_slots() % 24])
    profile, hours = facts.read_profile(name), month.quarters()[::4]
    if absent := [hour for hour in hours if hour not in profile]:
        raise Lacking(Missing(Lack.PROFILE, {"profile": name, "hour": quarter_start(absent[0]).isoformat()}))
    weights = np.array([profile[hour] for hour in hours], np.int64)
    band_weights = {**facts.calendar.regulated.totals(month, weights), ALL_HOURS: weights.sum()}
    # Energy in a band without weight would have no price.
    for band, energy_kwh in facts.quantity_by_band(month).items():
        if energy_kwh and not band_weights.get(band):
            raise Lacking(Missing(Lack.PROFILE, {"profile": name, "band": band}))
    return weights


def _priced_bands(facts: Facts[PunTerms], month: Period) -> Iterator[tuple[str, BandEnergy]]:
    terms, by_band = facts.terms.on(month.start), facts.quantity_by_band(month)
    if terms.fixed_price is not None:
        for band, energy_kwh in by_band.items():
            yield band, BandEnergy(energy_kwh / 1000, Fraction(terms.fixed_price), {"formula": "fixed"})
        return
    by_hour = facts.has_hours(month) and not terms.priced_on_totals
    on_account = facts.has_interval_meter and not facts.has_hours(month)
    weights = facts.series[month].hourly_wh if by_hour else hour_weights(facts, month)
    calendar = facts.calendar.regulated
    names = np.array(calendar.names)[calendar.bands(month)]
    # Decimals, with room for every digit, are as exact as fractions and far quicker.
    with localcontext(prec=MAX_PREC):
        weighted = hourly_pun(facts, month) * weights.astype(object)
        costs = {name: Fraction(weighted[names == name].sum()) for name in calendar.names}
    band_weights = {name: int(weights[names == name].sum()) for name in calendar.names}
    for band, energy_kwh in by_band.items():
        within = [name for name in calendar.names if band in (name, ALL_HOURS)]
        weight = sum(band_weights[name] for name in within) or 1
        mean = sum((costs[name] for name in within), Fraction(0)) / weight
        spread = Fraction(sum(band_weights[name] * getattr(terms.spread, name) for name in within)) / weight
        formula = "pun_by_hour" if by_hour else "pun_on_account" if on_account else "pun_weighted"
        figures = {"formula": formula, "pun": figure(mean), "spread": figure(spread)}
        yield band, BandEnergy(energy_kwh / 1000, mean + spread, figures)


def _energy(facts: Facts[PunTerms], month: Period) -> Iterator[Due]:
    yield from energy_and_losses(month, dict(_priced_bands(facts, month)), facts.terms.on(month.start).losses_percent)


def price_month(facts: Facts[PunTerms], month: Period) -> Iterator[Due | Blocked]:
    yield from or_blocked(month, ["energy", "losses"], _energy(facts, month))


PLAN = Plan("pun_hourly", "electricity", ("interval", "bands", "single"), PunTerms, price_month, bills_on_account=True)
