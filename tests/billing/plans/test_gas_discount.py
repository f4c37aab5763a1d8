from fractions import Fraction

import pytest

from tests.billing.plans.sheets import JANUARY, YEAR, cents, priced, steady, total


@pytest.mark.parametrize(("pcs", "price"), [("38.52", "0.333916"), ("42.372", "0.3723076")])
def test_the_calorific_value_scales_the_index_and_not_the_discount(pcs, price):
    indices = steady(cci="0.383916", qoa="0.01", pcs=pcs)
    lines = priced("gas_discount", JANUARY, indices=indices, totals=[total(JANUARY, 800)], volume_coefficient="1.25")
    assert (lines["energy"].quantity, lines["energy"].price_eur) == (1000, Fraction(price))
    assert (cents(lines)["retail"], cents(lines)["fixed_fee"]) == (5_680, 628)


def test_a_missing_index_blocks_only_its_own_line():
    lines = priced("gas_discount", JANUARY, indices=steady(qoa=0, pcs=38), totals=[total(YEAR, 365)])
    assert lines["energy"].missing.figures == {"index": "cci", "month": "2025-01-01"}
    assert cents(lines).keys() == {"retail", "fixed_fee"}
