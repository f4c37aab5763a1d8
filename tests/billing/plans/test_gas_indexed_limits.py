from datetime import date
from fractions import Fraction

import pytest

from billing.plans.gas_indexed import qe_in_force, quarter_qe
from billing.rules.indices import Indices
from curves.rules.clock import Period
from tests.billing.plans.sheets import APRIL, JANUARY, MARCH, YEAR, cents, oil, priced, steady, total

QE = Fraction("0.251288")


def oil_but(month, level):
    """It is 1 in every month but one, which the exchange rate alone takes to another level."""
    return Indices(oil() | {("eur_usd", month): Fraction("7.4") / level})


def winter_cents(supplied, totals, indices, **terms):
    given = {"supplied": supplied, "totals": totals, "indices": oil() | indices, "base_price": 1, "expected_smc": 100}
    return cents(priced("gas_indexed", supplied.months()[-1], **given, **terms))["winter_true_up"]


def test_qe_reads_from_the_tenth_to_the_second_month_before_each_at_its_own_exchange_rate():
    may_to_march = Period(date(2024, 5, 1), APRIL.start).months()
    found = [quarter_qe(oil_but(month.start, 10), APRIL.start) for month in may_to_march]
    assert found == [QE, *[2 * QE] * 9, QE]  # Eight months at 1 and one at 10 have a mean of 2.


@pytest.mark.parametrize(
    ("change", "counts"), [("0.0003048", True), ("-0.0003048", True), ("0.0003047", False), ("-0.0003047", False)]
)
def test_qe_follows_a_change_either_way_from_the_dead_bands_own_width(change, counts):
    indices = oil_but(date(2025, 2, 1), 1 + 9 * Fraction(change) / QE)
    assert qe_in_force(indices, JANUARY.start, APRIL.start) == QE + (Fraction(change) if counts else 0)


def test_winter_is_from_november_to_march():
    def is_winter(month):
        totals = [total(each, 1000 if each == month else 0) for each in YEAR.months()]
        return winter_cents(YEAR, totals, steady(pcs="38.1"), expected_winter_smc=50) > 0

    assert [month.start.month for month in YEAR.months() if is_winter(month)] == [1, 2, 3, 11, 12]


def test_the_winter_true_up_is_on_volumes_restated_to_the_standard_gas():
    # March's 50,000 Smc are 55,000 at 110 % of 38.1, and so 55 % of the whole: 0.035 x 100,000 x 0.05.
    pcs = steady(pcs="38.1") | {("pcs", MARCH.start): Fraction("41.91")}
    totals = [total(MARCH, 50_000), total(APRIL, 45_000)]
    assert winter_cents(Period(MARCH.start, APRIL.end), totals, pcs, expected_winter_smc=50) == 175_00
