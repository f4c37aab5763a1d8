"""Gas at the regulated commodity price less a discount."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from pydantic import model_validator

from billing.plans.base import Plan
from billing.plans.common import figure, two_monthly_if, yearly_fee
from billing.plans.gas import GasTerms, volume_smc
from billing.rules.charges import Blocked, Due, Unit, or_blocked
from billing.rules.facts import Facts
from billing.rules.index_limits import PCS
from billing.rules.terms import Amount
from curves.rules.clock import Period

STANDARD_PCS = Fraction("38.52")
SMALL_POINT_SMC = 10_000


class GasDiscountTerms(GasTerms, frozen=True):
    discount: Amount = Decimal("0.05")
    retail_price: Amount = Decimal("0.0468")
    yearly_fee: Amount = Decimal("75.32")
    expected_smc: Amount | None = None

    @model_validator(mode="wrap")
    @classmethod
    def _invoices_small_points_every_two_months(cls, given: Any, build: Any) -> Any:
        terms = build(given)
        is_small = terms.expected_smc is not None and terms.expected_smc < SMALL_POINT_SMC
        return two_monthly_if(is_small, terms)


def _energy(facts: Facts[GasDiscountTerms], month: Period) -> Iterator[Due]:
    """The calorific value scales the index, and not the discount."""
    terms = facts.terms.on(month.start)
    cci, pcs = facts.indices.of("cci", month.start), facts.indices.of(terms.pcs_index, month.start, PCS)
    figures = {"formula": "gas_discount", "cci": figure(cci), "pcs": figure(pcs), "discount": figure(terms.discount)}
    price = cci * pcs / STANDARD_PCS - Fraction(terms.discount)
    yield Due("energy", month, volume_smc(facts, month), Unit.SMC, price, figures=figures)


def _retail(facts: Facts[GasDiscountTerms], month: Period) -> Iterator[Due]:
    base, qoa = Fraction(facts.terms.on(month.start).retail_price), facts.indices.of("qoa", month.start)
    figures = {"base": figure(base), "qoa": figure(qoa)}
    yield Due("retail", month, volume_smc(facts, month), Unit.SMC, base + qoa, figures=figures)


def price_month(facts: Facts[GasDiscountTerms], month: Period) -> Iterator[Due | Blocked]:
    yield from or_blocked(month, ["energy"], _energy(facts, month))
    yield from or_blocked(month, ["retail"], _retail(facts, month))
    yield yearly_fee(month, facts.terms.on(month.start).yearly_fee)


PLAN = Plan("gas_discount", "gas", ("single", "daily"), GasDiscountTerms, price_month)
