from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from billing.plans.gas_indexed import qe_in_force, quarter_qe
from billing.rules.indices import Indices
from billing.rules.money import rounded
from curves.rules.clock import Period
from tests.billing.plans.sheets import APRIL, JANUARY, MARCH, YEAR, cents, priced, steady, total


def oil(level=1):
    """Quotes at which It equals `level`: at 7.4 dollars to the euro, a barrel's dollars are a tonne's euro."""
    base = {"gasoil": Decimal("558.337") * Decimal("7.4"), "btz": Decimal("321.787") * Decimal("7.4")}
    quotes = base | {"brent": Decimal("415.377")}
    return steady(eur_usd="7.4", **{fuel: quote * Decimal(level) for fuel, quote in quotes.items()})


def indexed(month, totals, pcs="38.1", **terms):
    terms = {"base_price": "0.355", "base_qe": "0.251288"} | terms
    return priced("gas_indexed", month, totals=totals, indices=oil() | steady(pcs=pcs), **terms)


@pytest.mark.parametrize(("pcs", "price"), [("38.52", "0.333916"), ("42.372", "0.3723076")])
def test_the_calorific_value_scales_the_index_and_not_the_discount(pcs, price):
    indices = steady(cci="0.383916", qoa="0.01", pcs=pcs)
    lines = priced("gas_discount", JANUARY, indices=indices, totals=[total(JANUARY, 800)], volume_coefficient="1.25")
    assert (lines["energy"].quantity, lines["energy"].price_eur) == (1000, Fraction(price))
    assert (cents(lines)["retail"], cents(lines)["fixed_fee"]) == (5_680, 628)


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


def test_a_missing_index_blocks_only_its_own_line():
    lines = priced("gas_discount", JANUARY, indices=steady(qoa=0, pcs=38), totals=[total(YEAR, 365)])
    assert lines["energy"].missing.figures == {"index": "cci", "month": "2025-01-01"}
    assert cents(lines).keys() == {"retail", "fixed_fee"}
