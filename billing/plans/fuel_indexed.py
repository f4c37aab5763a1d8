"""Electricity at a base price for each band, moved each month by a basket of oil fuels."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from pydantic import BaseModel, model_validator

from billing.plans.base import Plan
from billing.plans.common import (
    BandEnergy,
    energy_and_losses,
    figure,
    months_before,
    two_monthly_if,
    usd_a_tonne,
    yearly_fee,
)
from billing.rules.charges import Blocked, Due, Unit, or_blocked
from billing.rules.facts import Facts
from billing.rules.indices import Indices
from billing.rules.terms import Amount, Terms
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period, add_months
from curves.rules.terms import Percent

BASKET = {"brent": Fraction("0.019"), "gasoil": Fraction("0.026"), "btz": Fraction("0.057"), "atz": Fraction("0.044")}
SMALL_POINT_KW = 30


class BasePrice(BaseModel, frozen=True, extra="forbid"):
    """Euro per kWh."""

    F0: Amount = Decimal("0.0690")
    F1: Amount = Decimal("0.0700")
    F2: Amount = Decimal("0.0690")
    F3: Amount = Decimal("0.0550")


class FuelTerms(Terms, frozen=True):
    base_price: BasePrice = BasePrice()
    base_index: Amount = Decimal("0.038")
    single_rate: bool = False
    losses_percent: Percent = Decimal("10.4")
    discount_percent: Percent = Decimal(10)
    yearly_fee: Amount = Decimal("75.35")

    @model_validator(mode="wrap")
    @classmethod
    def _invoices_small_points_every_two_months(cls, given: Any, build: Any) -> Any:
        terms = build(given)
        is_small = terms.voltage == "LV" and (terms.billed_power_kw or SMALL_POINT_KW + 1) <= SMALL_POINT_KW
        return two_monthly_if(is_small, terms)


def fuel_index(indices: Indices, month: date) -> Fraction:
    """Euro per kWh: the nine months before, at the exchange rate of the last of them."""
    months = months_before(month, 9, 1)
    basket = sum(weight * usd_a_tonne(indices, fuel, each) for each in months for fuel, weight in BASKET.items())
    return Fraction(basket) / 9 / indices.of("eur_usd", months[-1]) / 1000


def _at_base_price(facts: Facts[FuelTerms], days: Period) -> dict[str, tuple[Fraction, Fraction]]:
    """Each band's MWh and its base price per MWh."""
    terms = facts.terms.on(days.start)
    by_band = {ALL_HOURS: facts.quantity(days)} if terms.single_rate else facts.quantity_by_band(days)
    return {band: (kwh / 1000, Fraction(getattr(terms.base_price, band)) * 1000) for band, kwh in by_band.items()}


def _energy(facts: Facts[FuelTerms], month: Period) -> Iterator[Due]:
    terms = facts.terms.on(month.start)
    index, base_index = fuel_index(facts.indices, month.start) * 1000, Fraction(terms.base_index) * 1000
    shared = {"formula": "fuel", "index": figure(index), "base_index": figure(base_index)}
    bands = {
        band: BandEnergy(energy_mwh, base + index - base_index, {**shared, "base": figure(base)})
        for band, (energy_mwh, base) in _at_base_price(facts, month).items()
    }
    yield from energy_and_losses(month, bands, terms.losses_percent)


def _discount(facts: Facts[FuelTerms], month: Period) -> Iterator[Due]:
    """In the first two months of each supply year."""
    percent = facts.terms.on(month.start).discount_percent
    for year in facts.supplied.years():
        if days := Period(year.start, add_months(year.start, 2)) & month:
            bands = _at_base_price(facts, days).values()
            energy_mwh = sum((mwh for mwh, _base in bands), Fraction(0))
            base = sum(mwh * base for mwh, base in bands) / (energy_mwh or Fraction(1))
            figures = {"percent": figure(percent), "base": figure(base)}
            yield Due("discount", days, energy_mwh, Unit.MWH, -base * Fraction(percent) / 100, figures=figures)


def price_month(facts: Facts[FuelTerms], month: Period) -> Iterator[Due | Blocked]:
    yield from or_blocked(month, ["energy", "losses"], _energy(facts, month))
    yield from _discount(facts, month)
    yield yearly_fee(month, facts.terms.on(month.start).yearly_fee)


PLAN = Plan("fuel_indexed", "electricity", ("interval", "bands", "single"), FuelTerms, price_month)
