from decimal import Decimal

import pytest

from billing.market.indices import set_indices
from tests.billing.plans.sheets import JANUARY
from tests.builders import make_contract, meter, settle

pytestmark = pytest.mark.django_db


def price_cap_cents(hourly_kwh, **terms):
    """At 60 euro/MWh, against a ceiling of 103 % of 50."""
    contract = make_contract(last=JANUARY.last_day, monthly_fee=0, reference_price=50, **terms)
    meter(contract.point, JANUARY, hourly_kwh)
    settle(JANUARY.last_day)
    return contract.charges.get(code="price_cap").amount_cents


def test_the_price_cap_is_on_what_is_left_after_a_win_win_refund():
    set_indices({("ct", JANUARY.start): Decimal(37)})
    # 372 MWh, each refunded 0.5 x (41 - 37), which leaves 6.50 above the ceiling.
    assert price_cap_cents(500, win_win={"alpha": "0.5"}) == -372 * 6_50


def test_the_price_cap_covers_excess_energy():
    # Each hour has 1.1 MWh at 60 and 0.1 at 100: 76 euro, against a ceiling of 61.80.
    assert price_cap_cents(1200, excess_price=100) == -744 * 14_20
