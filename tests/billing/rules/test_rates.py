from datetime import date
from decimal import Decimal

from billing.rules.rates import Basis, DatedRate, Item, stretches
from curves.rules.clock import Period


def test_a_rate_holds_through_its_last_day():
    rate = DatedRate(Item("system", Basis.ENERGY), Decimal("0.01"), date(2024, 10, 1), last_date=date(2025, 1, 1))
    january = stretches([rate], Period.month_of(date(2025, 1, 1)))
    assert [(days.day_count, rate.has_run_out(days.start)) for days, _ in january] == [(1, False), (30, True)]
