from datetime import date
from decimal import Decimal
from fractions import Fraction

from billing.plans.fuel_indexed import fuel_index
from billing.rules.indices import Indices
from tests.billing.plans.sheets import JANUARY, steady


def test_the_basket_is_converted_at_the_previous_months_rate_alone():
    quotes = steady(brent=100, gasoil=900, btz=600, atz=500, eur_usd=1) | {("eur_usd", date(2024, 12, 1)): Decimal(2)}
    # 0.019 x 740 + 0.026 x 900 + 0.057 x 600 + 0.044 x 500 dollars a tonne.
    assert fuel_index(Indices(quotes), JANUARY.start) == Fraction("0.09366") / 2
