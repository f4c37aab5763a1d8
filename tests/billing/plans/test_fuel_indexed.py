from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from billing.plans.fuel_indexed import fuel_index
from billing.rules.charges import Lack, Missing
from billing.rules.indices import Indices
from curves.rules.clock import Period
from tests.billing.plans.sheets import FEBRUARY, JANUARY, MARCH, cents, priced, steady, total

# 14.06 + 23.4 + 34.2 + 22 = 93.66 dollars, so I is 0.074928.
FUELS = steady(brent=100, gasoil=900, btz=600, atz=500, eur_usd="1.25")


def test_the_index_reads_nine_earlier_months_at_the_last_exchange_rate():
    unread = {
        ("btz", date(2024, 3, 1)): Decimal(1),
        ("btz", JANUARY.start): Decimal(1),
        ("eur_usd", date(2024, 11, 1)): Decimal(9),
    }
    assert fuel_index(Indices(FUELS | unread), JANUARY.start) == Fraction("0.074928")
    oldest = {("btz", date(2024, 4, 1)): Decimal(1500)}
    assert fuel_index(Indices(FUELS | oldest), JANUARY.start) == Fraction("0.074928") + Fraction("0.00456")


def test_a_first_month_has_energy_losses_the_discount_and_the_fee():
    lines = priced("fuel_indexed", JANUARY, indices=FUELS, totals=[total(JANUARY, 1000)])
    assert cents(lines) == {"energy F0": 10_593, "losses F0": 1_102, "discount": -690, "fixed_fee": 628}


@pytest.mark.parametrize(("single_rate", "expected"), [(False, [10_693, 10_593, 9_193]), (True, [31_778])])
def test_each_band_has_its_base_price_unless_the_rate_is_single(single_rate, expected):
    totals = [total(MARCH, 1000, band) for band in ("F1", "F2", "F3")]
    lines = cents(priced("fuel_indexed", MARCH, indices=FUELS, totals=totals, single_rate=single_rate))
    assert [amount for name, amount in lines.items() if name.startswith("energy")] == expected
    assert "discount" not in lines


def test_the_discount_runs_two_months_from_the_first_day_of_each_supply_year():
    supplied, march = Period(date(2024, 1, 11), date(2026, 1, 11)), [total(MARCH, 3100)]
    assert cents(priced("fuel_indexed", MARCH, supplied=supplied, indices=FUELS, totals=march))["discount"] == -690


def test_a_total_over_two_months_is_shared_by_days():
    both = [total(Period(JANUARY.start, FEBRUARY.end), 5900)]
    assert priced("fuel_indexed", FEBRUARY, indices=FUELS, totals=both)["energy F0"].quantity == Fraction("2.8")


def test_a_missing_index_is_named_and_blocks_only_what_needs_it():
    indices = {key: value for key, value in FUELS.items() if key != ("atz", date(2024, 7, 1))}
    lines = priced("fuel_indexed", JANUARY, indices=indices, totals=[total(JANUARY, 1000)])
    assert lines["energy"].missing == Missing(Lack.INDEX, {"index": "atz", "month": "2024-07-01"})
    assert cents(lines) == {"discount": -690, "fixed_fee": 628}
