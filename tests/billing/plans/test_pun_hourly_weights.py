from datetime import date
from decimal import Decimal
from fractions import Fraction

from curves.rules.clock import Period, first_quarter
from tests.billing.plans.sheets import priced, total

DAY = Period.day_of(date(2025, 1, 14))


def test_an_hour_weighs_8_from_15_to_22_and_4_from_6_to_15_and_otherwise_1():
    def weight(hour):
        """The weights add up to 100, so one hour at 100 euro, among free ones, gives its weight as the mean."""
        prices = {first_quarter(DAY.start) + place: Decimal(100 * (place // 4 == hour)) for place in range(96)}
        lines = priced("pun_hourly", DAY, supplied=DAY, prices=prices, totals=[total(DAY, 1000)])
        return lines["energy F0"].price_eur - Fraction("5.20")

    expected = [8 if 15 <= hour < 22 else 4 if 6 <= hour < 15 else 1 for hour in range(24)]
    assert [weight(hour) for hour in range(24)] == expected
