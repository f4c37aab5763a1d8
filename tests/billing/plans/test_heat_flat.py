from datetime import date
from decimal import Decimal

import pytest

from curves.rules.clock import Period
from tests.billing.plans.sheets import cents, priced, steady


@pytest.mark.parametrize(("start", "fee"), [(date(2025, 9, 30), 210_00), (date(2025, 10, 1), 200_00)])
def test_only_a_first_of_october_after_the_start_scales_the_amount(start, fee):
    five_per_cent_up = {("gas_reference", date(2025, 7, 1)): Decimal("1.05")}
    indices = steady(gas_reference=1, heat_network_gwh=30) | five_per_cent_up
    october, supplied = Period.month_of(date(2025, 10, 1)), Period(start, date(2026, 10, 1))
    lines = priced("heat_flat", october, supplied=supplied, indices=indices, yearly_amount=2400)
    assert cents(lines) == {"fixed_fee": fee}
