"""Gas at a price that follows oil each quarter, with a daily capacity and an agreed winter share."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from billing.plans.base import Plan
from billing.plans.common import figure, figures_of, months_before, usd_a_tonne
from billing.plans.gas import GasTerms, volume_smc
from billing.rules.charges import Blocked, Due, Unit, monthly_fee, or_blocked
from billing.rules.facts import Facts
from billing.rules.index_limits import PCS
from billing.rules.indices import Indices
from billing.rules.terms import Amount
from curves.rules.clock import Period, add_months

STANDARD_PCS = Fraction("38.1")
# Each fuel's weight, over its euro cents per kg in the base period.
BASKET = {
    "gasoil": Fraction("0.41") / Fraction("55.8337"),
    "btz": Fraction("0.46") / Fraction("32.1787"),
    "brent": Fraction("0.13") / Fraction("41.5377"),
}
QE_SLOPE, LOW_INDEX, LOW_RELIEF = Fraction("0.251288"), Fraction("0.788"), Fraction("0.045")
DEAD_BAND = Fraction("0.0003048")
OVERRUN_PERCENTS = (110, 115)
WINTER_MONTHS = (11, 12, 1, 2, 3)
GUARANTEES_EUR = {"direct_debit": 15_000, "bank_transfer": 22_000}


class GasIndexedTerms(GasTerms, frozen=True):
    base_price: Amount
    base_qe: Amount = Decimal("0.34502")
    distribution_price: Amount = Decimal(0)
    monthly_fee: Amount = Decimal(0)
    daily_capacity: Amount | None = None
    overrun_price: Amount = Decimal("4.09")
    """Per Smc from 110 % to 115 % of the capacity."""
    high_overrun_price: Amount = Decimal("4.49")
    expected_smc: Amount | None = None
    expected_winter_smc: Amount | None = None
    winter_price: Amount = Decimal("0.035")
    winter_margin_points: Amount = Decimal(2)
    payment_method: Literal["direct_debit", "bank_transfer"] = "bank_transfer"
    guarantee: Amount | None = None
    """Of the bank. By default it goes by the method of payment."""

    @property
    def guarantee_eur(self) -> Decimal:
        return Decimal(GUARANTEES_EUR[self.payment_method]) if self.guarantee is None else self.guarantee


def quarter_first_day(day: date) -> date:
    return date(day.year, day.month - (day.month - 1) % 3, 1)


def quarter_qe(indices: Indices, quarter: date) -> Fraction:
    """From the tenth to the second month before the quarter, each at its own exchange rate."""
    cents_a_kg = (
        weight * usd_a_tonne(indices, fuel, month) / indices.of("eur_usd", month) / 10
        for month in months_before(quarter, 10, 2)
        for fuel, weight in BASKET.items()
    )
    index = sum(cents_a_kg, Fraction(0)) / 9
    return QE_SLOPE * index + LOW_RELIEF * max(LOW_INDEX - index, Fraction(0))


def qe_in_force(indices: Indices, first_day: date, day: date) -> Fraction:
    """Within a contract, a change smaller than the dead band is ignored."""
    quarter = quarter_first_day(first_day)
    qe = quarter_qe(indices, quarter)
    while (quarter := add_months(quarter, 3)) <= day:
        if abs((next_qe := quarter_qe(indices, quarter)) - qe) >= DEAD_BAND:
            qe = next_qe
    return qe


def _pcs(facts: Facts[GasIndexedTerms], month: Period) -> tuple[Fraction, date]:
    """Until the month's own is published the latest serves, and settling again trues it up."""
    name = facts.terms.on(month.start).pcs_index
    known = max((of for index, of in facts.indices.values if index == name and of <= month.start), default=month.start)
    return facts.indices.of(name, known, PCS), known


def _energy(facts: Facts[GasIndexedTerms], month: Period) -> Iterator[Due]:
    terms, (pcs, pcs_month) = facts.terms.on(month.start), _pcs(facts, month)
    qe = qe_in_force(facts.indices, facts.supplied.start, month.start)
    numbers = figures_of(base=terms.base_price, qe=qe, base_qe=terms.base_qe, pcs=pcs)
    figures = {"formula": "gas_indexed", "pcs_month": pcs_month.isoformat()} | numbers
    price = (Fraction(terms.base_price - terms.base_qe) + qe) * pcs / STANDARD_PCS
    yield Due("energy", month, volume_smc(facts, month), Unit.SMC, price, figures=figures)


def _overrun(facts: Facts[GasIndexedTerms], month: Period) -> Iterator[Due]:
    """On the month's highest day, as one line at the mean of the two prices."""
    terms = facts.terms.on(month.start)
    if terms.daily_capacity is None:
        return
    peak_smc, day = max((volume_smc(facts, Period.day_of(day)), day) for day in month.days())
    over, far_over = (
        max(peak_smc - Fraction(terms.daily_capacity) * percent / 100, Fraction(0)) for percent in OVERRUN_PERCENTS
    )
    amount = (over - far_over) * Fraction(terms.overrun_price) + far_over * Fraction(terms.high_overrun_price)
    numbers = figures_of(
        peak=peak_smc,
        capacity=terms.daily_capacity,
        near=over - far_over,
        far=far_over,
        near_price=terms.overrun_price,
        far_price=terms.high_overrun_price,
    )
    figures = {"day": day.isoformat()} | numbers
    yield Due("capacity_overrun", month, over, Unit.SMC, amount / (over or 1), figures=figures)


def _winter(facts: Facts[GasIndexedTerms]) -> Iterator[Due]:
    terms = facts.terms.on(facts.supplied.last_day)
    if not terms.expected_smc or terms.expected_winter_smc is None:
        return
    restated = {
        month: volume_smc(facts, month) * _pcs(facts, month)[0] / STANDARD_PCS for month in facts.supplied.months()
    }
    volume = sum(restated.values(), Fraction(0))
    share = sum(smc for month, smc in restated.items() if month.start.month in WINTER_MONTHS) / (volume or Fraction(1))
    expected = Fraction(terms.expected_winter_smc) / Fraction(terms.expected_smc)
    applies = abs(share - expected) * 100 > Fraction(terms.winter_margin_points)
    price = Fraction(terms.winter_price) * (share - expected) if applies else 0
    figures = {"share": figure(share * 100), "expected": figure(expected * 100), "rate": figure(terms.winter_price)}
    yield Due("winter_true_up", facts.supplied, volume, Unit.SMC, price, figures=figures)


def price_month(facts: Facts[GasIndexedTerms], month: Period) -> Iterator[Due | Blocked]:
    terms = facts.terms.on(month.start)
    yield from or_blocked(month, ["energy"], _energy(facts, month))
    yield Due("distribution", month, volume_smc(facts, month), Unit.SMC, terms.distribution_price)
    yield monthly_fee("fixed_fee", month, terms.monthly_fee)
    yield from _overrun(facts, month)
    if month.end == facts.supplied.end:
        yield from or_blocked(month, ["winter_true_up"], _winter(facts))


PLAN = Plan(
    "gas_indexed",
    "gas",
    ("daily", "single"),
    GasIndexedTerms,
    price_month,
    includes=frozenset({"transport", "storage"}),
)
