from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from billing.rules.money import to_cents, vat_summaries


def test_half_a_cent_rounds_away_from_zero():
    assert [to_cents(Fraction(n, 1000)) for n in (25, -25, 24, -24, 35)] == [3, -3, 2, -2, 4]


@given(st.decimals(-(10**9), 10**9, places=3))
def test_rounding_agrees_with_decimal_arithmetic(amount):
    assert to_cents(amount) == amount.quantize(Decimal("0.01"), ROUND_HALF_UP) * 100


def test_vat_is_rounded_once_for_each_rate():
    lines = [(Decimal(22), 2), (Decimal(10), 5), (Decimal(22), 2), (Decimal(22), 2)]
    assert [(each.base_cents, each.vat_cents) for each in vat_summaries(lines)] == [(5, 1), (6, 1)]
