from datetime import date
from decimal import Decimal

from billing.market.prices import store_prices
from billing.previews.comparison_prices import YearPrices
from curves.rules.clock import Period, first_quarter

MAY = Period.month_of(date(2025, 5, 1))
FIRST = first_quarter(MAY.start)


def test_a_correction_is_seen_at_once_and_leaves_the_other_quarters(db):
    store_prices({FIRST - 1: Decimal(1), FIRST: Decimal("80.5"), FIRST + 2: Decimal(0)})
    assert YearPrices(MAY).over(MAY) == {FIRST: Decimal("80.5"), FIRST + 2: 0}
    store_prices({FIRST: Decimal(90)})
    assert YearPrices(MAY).over(MAY) == {FIRST: 90, FIRST + 2: 0}
