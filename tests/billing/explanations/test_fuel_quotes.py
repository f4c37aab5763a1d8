from datetime import date
from decimal import Decimal

import pytest

from billing.explanations.fuel_quotes import fuel_quotes
from billing.market.indices import set_indices
from billing.models import Charge

NAMES = ("brent", "gasoil", "btz", "atz", "eur_usd")


@pytest.fixture
def quoted_in_2024(db):
    """Each value is its month's number."""
    set_indices({(name, date(2024, month, 1)): Decimal(month) for name in NAMES for month in range(1, 13)})


def quotes(formula, month):
    return fuel_quotes(Charge(month=month, figures={"formula": formula}))


def test_power_follows_the_nine_months_before_at_the_last_exchange_rate(quoted_in_2024):
    months = quotes("fuel", date(2025, 1, 1)).months
    assert [month.month for month in months] == list(range(4, 13))
    assert (months[date(2024, 4, 1)], months[date(2024, 12, 1)]) == ([4, 4, 4, 4, None], [12] * 5)


def test_gas_follows_the_tenth_to_the_second_month_before_its_quarter_without_atz(quoted_in_2024):
    found = quotes("gas_indexed", date(2025, 3, 1))
    assert found.months == {date(2024, month, 1): [month] * 4 for month in range(3, 12)}
    assert [name for name, _unit in found.headings] == ["Brent", "Gas oil", "BTZ", "Exchange rate"]


def test_there_are_none_for_another_formula_or_once_a_quote_is_missing(quoted_in_2024):
    assert quotes("heat", date(2025, 1, 1)) is None
    assert quotes("fuel", date(2025, 2, 1)) is None
