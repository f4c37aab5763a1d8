from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from billing.plans.gas_indexed import qe_in_force, quarter_qe
from billing.rules.indices import Indices
from billing.rules.money import rounded
from curves.rules.clock import Period
from tests.billing.plans.sheets import APRIL, JANUARY, MARCH, cents, oil, priced, steady, total


def indexed(month, totals, pcs="38.1", **terms):
    terms = {"base_price": "0.355", "base_qe": "0.251288"} | terms
    return priced("gas_indexed", month, totals=totals, indices=oil() | steady(pcs=pcs), **terms)


@pytest.mark.parametrize(("base", "restated"), [("0.35500", "0.35891"), ("0.36631", "0.37035")])
def test_the_contracts_prices_are_restated_to_the_local_gas(base, restated):
    lines = indexed(JANUARY, [total(JANUARY, 1000)], "38.52", base_price=base, distribution_price="0.04")
    assert rounded(lines["energy"].price_eur, 5) == Decimal(restated)
    assert cents(lines)["distribution"] == 4_000


@pytest.mark.parametrize(("level", "qe"), [("1.5", "0.376932"), ("0.788", "0.198014944"), ("0.5", "0.138604")])
def test_qe_falls_more_slowly_when_oil_is_cheap(level, qe):
    assert quarter_qe(Indices(oil(level)), JANUARY.start) == Fraction(qe)


@pytest.mark.parametrize(("level", "qe"), [("1.0108", "0.251288"), ("1.0117", "0.2516146744")])
def test_a_change_inside_the_dead_band_is_ignored(level, qe):
    # February is the last of the second quarter's nine months: QE moves by 0.0003015, or by 0.0003267.
    february = {key: value for key, value in oil(level).items() if key[1] == date(2025, 2, 1)}
    indices = Indices(oil() | february)
    assert qe_in_force(indices, JANUARY.start, APRIL.start) == Fraction(qe)
    assert qe_in_force(indices, APRIL.start, APRIL.start) > Fraction("0.251288")


@pytest.mark.parametrize(("peak", "expected"), [(1100, 0), (1101, 409), (1150, 20_450), (1151, 20_899)])
def test_only_the_highest_day_pays_for_overrunning(peak, expected):
    totals = [total(Period.day_of(day), peak - abs(day.day - 9)) for day in JANUARY.days()]
    assert cents(indexed(JANUARY, totals, daily_capacity=1000))["capacity_overrun"] == expected


@pytest.mark.parametrize(("winter", "expected"), [(62_000, 0), (58_000, 0), (62_100, 7_350), (57_900, -7_350)])
def test_the_winter_share_is_trued_up_at_the_end_beyond_two_points(winter, expected):
    given = {"supplied": Period(MARCH.start, APRIL.end), "expected_smc": 100, "expected_winter_smc": 60}
    totals = [total(MARCH, winter), total(APRIL, 100_000 - winter)]
    assert cents(indexed(APRIL, totals, **given))["winter_true_up"] == expected
    assert "winter_true_up" not in indexed(MARCH, totals, **given)
