from datetime import date
from decimal import Decimal
from fractions import Fraction

from billing.plans.fuel_indexed import fuel_index
from billing.rules.indices import Indices
from tests.billing.plans.sheets import JANUARY, steady


def test_the_basket_is_converted_at_the_previous_months_rate_alone():
    quotes = steady(brent=0, gasoil=0, btz=1000, atz=0, eur_usd=1) | {("eur_usd", date(2024, 12, 1)): Decimal(2)}
    assert fuel_index(Indices(quotes), JANUARY.start) == Fraction("0.057") / 2
