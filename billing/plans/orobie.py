"""The consortium's agreement: a fixed price, a dearer one above 110 % of the maximum power, and a monthly fee."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import Annotated

from pydantic import Field

from billing.plans.base import Facts, Plan
from billing.rules.charges import Due, Unit, monthly_fee
from billing.rules.terms import Amount, BonusTerms
from curves.rules.clock import Period


class OrobieTerms(BonusTerms, frozen=True):
    energy_price: Amount
    excess_price: Amount | None = None
    """The energy price, if the contract names none."""
    excess_above_percent: Annotated[Decimal, Field(ge=100, le=1000, decimal_places=2)] = Decimal(110)
    monthly_fee: Amount = Decimal(0)
    expected_mwh: Amount | None = None
    reference_price: Amount | None = None
    """The regulated tariff. The price guarantee applies once staff have entered it."""
    price_cap_percent: Amount = Decimal(103)
    off_peak_discount: bool = False
    off_peak_rate: Amount = Decimal("0.4")
    consortium_off_peak_rate: Amount = Decimal("0.1")


def price_month(facts: Facts[OrobieTerms], month: Period) -> Iterator[Due]:
    terms, hourly_wh = facts.terms.on(month.start), facts.series[month].hourly_wh
    limit_wh = Fraction(terms.max_power_kw) * 1000 * Fraction(terms.excess_above_percent) / 100
    above = hourly_wh[hourly_wh > floor(limit_wh)]
    excess_wh = int(above.sum()) - len(above) * limit_wh
    excess_price = terms.energy_price if terms.excess_price is None else terms.excess_price
    figures = {"limit_wh": floor(limit_wh), "hours_above": len(above)}
    yield Due(
        "energy", month, (int(hourly_wh.sum()) - excess_wh) / 10**6, Unit.MWH, terms.energy_price, figures=figures
    )
    yield Due("energy_excess", month, excess_wh / 10**6, Unit.MWH, excess_price, figures=figures)
    yield monthly_fee("fixed_fee", month, terms.monthly_fee)


PLAN = Plan("orobie", "electricity", ("interval",), OrobieTerms, price_month)
