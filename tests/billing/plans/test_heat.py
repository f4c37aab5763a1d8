from datetime import date
from decimal import Decimal

import pytest

from curves.rules.clock import Period
from tests.billing.plans.sheets import JANUARY, cents, priced, steady, total

# P is 0.12 euro per kWh.
INDICES = steady(gas_reference="0.72", heat_network_gwh=30, istat=100)
TWO_YEARS = Period(date(2025, 1, 1), date(2027, 1, 1))


@pytest.mark.parametrize(
    ("gwh", "eur"),
    [(30, 1200), ("30.1", 1182), (75, 1182), ("75.1", 1164), (120, 1164), (121, 1146), (150, 1146), (151, 1128)],
)
def test_heat_gets_cheaper_by_steps_as_last_years_network_grows(gwh, eur):
    indices = INDICES | {("heat_network_gwh", date(2024, 12, 1)): Decimal(gwh)}
    lines = priced("heat_single", JANUARY, indices=indices, totals=[total(JANUARY, 10_000)])
    assert cents(lines) == {"energy": eur * 100}


@pytest.mark.parametrize(("day", "fee"), [(date(2025, 12, 1), 50_000), (date(2026, 1, 1), 51_000)])
def test_the_power_fee_follows_consumer_prices_each_january(day, fee):
    month, indices = Period.month_of(day), INDICES | {("istat", date(2025, 12, 1)): Decimal(102)}
    given = {"supplied": TWO_YEARS, "totals": [total(month, 10_000)], "power_kw": 100, "power_price": 60}
    assert cents(priced("heat_two_part", month, indices=indices, **given)) == {"energy": 72_000, "fixed_fee": fee}


@pytest.mark.parametrize(("day", "fee"), [(date(2025, 9, 1), 20_000), (date(2025, 10, 1), 21_000)])
def test_the_flat_amount_follows_julys_price_each_october(day, fee):
    indices = INDICES | {("gas_reference", date(2025, 7, 1)): Decimal("0.756")}
    assert cents(priced("heat_flat", Period.month_of(day), indices=indices, yearly_amount=2400)) == {"fixed_fee": fee}
