"""District heat, priced on the gas that it replaces: by the kWh, in two parts, or for a flat amount."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from billing.plans.base import Plan
from billing.plans.common import figure, figures_of, yearly_fee
from billing.rules.charges import Blocked, Due, Unit, or_blocked
from billing.rules.facts import Facts
from billing.rules.indices import Indices
from billing.rules.terms import Amount, Terms
from curves.rules.clock import Period
from curves.rules.terms import Percent

GAS_TO_HEAT = Fraction("1.60") / Fraction("9.60")
# The network's yearly GWh above which Z grows by another step.
Z_STEPS_GWH, Z_STEP = (30, 75, 120, 150), Fraction("0.015")


class TwoPartTerms(Terms, frozen=True):
    power_kw: Amount
    power_price: Amount
    energy_percent: Percent = Decimal(60)


class FlatTerms(Terms, frozen=True):
    yearly_amount: Amount


def z_of(indices: Indices, day: date) -> Fraction:
    delivered_gwh = indices.of("heat_network_gwh", date(day.year - 1, 12, 1))
    return Z_STEP * sum(delivered_gwh > step for step in Z_STEPS_GWH)


def heat_price(indices: Indices, day: date) -> Fraction:
    """P, in euro per kWh."""
    return (1 - z_of(indices, day)) * indices.of("gas_reference", day) * GAS_TO_HEAT


def _energy(facts: Facts[Terms] | Facts[TwoPartTerms], month: Period, percent: Decimal) -> Iterator[Due]:
    indices, day = facts.indices, month.start
    price_eur_mwh = heat_price(indices, day) * 1000 * Fraction(percent) / 100
    numbers = figures_of(gas=indices.of("gas_reference", day), z=z_of(indices, day), percent=percent)
    figures = {"formula": "heat"} | numbers
    yield Due("energy", month, facts.quantity(month) / 1000, Unit.MWH, price_eur_mwh, figures=figures)


def _power_factor(indices: Indices, start: date, day: date) -> Fraction:
    """The power price follows consumer prices each January."""
    base, latest = (date(each.year - 1, 12, 1) for each in (start, day))
    return indices.of("istat", latest) / indices.of("istat", base) if latest > base else Fraction(1)


def _flat_factor(indices: Indices, start: date, day: date) -> Fraction:
    """Each 1 October after the start scales the amount by that July's price over the July before."""
    factor = Fraction(1)
    for year in range(start.year, day.year + 1):
        if start < date(year, 10, 1) <= day:
            factor *= heat_price(indices, date(year, 7, 1)) / heat_price(indices, date(year - 1, 7, 1))
    return factor


def _indexed_price(terms: TwoPartTerms, indices: Indices, start: date, day: date) -> dict[str, Fraction]:
    return {"power_price": Fraction(terms.power_price) * _power_factor(indices, start, day)}


def _indexed_amount(terms: FlatTerms, indices: Indices, start: date, day: date) -> dict[str, Fraction]:
    return {"yearly_amount": Fraction(terms.yearly_amount) * _flat_factor(indices, start, day)}


def _power_fee(facts: Facts[TwoPartTerms], month: Period) -> Iterator[Due]:
    terms = facts.terms.on(month.start)
    factor = _power_factor(facts.indices, facts.supplied.start, month.start)
    agreed = Fraction(terms.power_kw) * Fraction(terms.power_price)
    yield yearly_fee(month, agreed * factor, agreed=figure(agreed), factor=figure(factor))


def _flat_fee(facts: Facts[FlatTerms], month: Period) -> Iterator[Due]:
    agreed = Fraction(facts.terms.on(month.start).yearly_amount)
    factor = _flat_factor(facts.indices, facts.supplied.start, month.start)
    yield yearly_fee(month, agreed * factor, agreed=figure(agreed), factor=figure(factor))


def price_single(facts: Facts[Terms], month: Period) -> Iterator[Due | Blocked]:
    yield from or_blocked(month, ["energy"], _energy(facts, month, Decimal(100)))


def price_two_part(facts: Facts[TwoPartTerms], month: Period) -> Iterator[Due | Blocked]:
    yield from or_blocked(month, ["energy"], _energy(facts, month, facts.terms.on(month.start).energy_percent))
    yield from or_blocked(month, ["fixed_fee"], _power_fee(facts, month))


def price_flat(facts: Facts[FlatTerms], month: Period) -> Iterator[Due | Blocked]:
    yield from or_blocked(month, ["fixed_fee"], _flat_fee(facts, month))


METERS = ("single", "daily")
SINGLE = Plan("heat_single", "heat", METERS, Terms, price_single)
TWO_PART = Plan("heat_two_part", "heat", METERS, TwoPartTerms, price_two_part, indexed=_indexed_price)
FLAT = Plan("heat_flat", "heat", METERS, FlatTerms, price_flat, needs_readings=False, indexed=_indexed_amount)
