from datetime import date
from decimal import Decimal

import pytest

from billing.contracts.editing import save_contract, set_terms
from billing.index_wording import INDICES
from billing.market.indices import index_doubts, read_indices, set_indices
from billing.models import Contract
from billing.rules.index_limits import LIMITS
from curves.refusals import Refusal
from curves.rules.clock import Period
from portal.demo.market import indices_of
from tests.billing.plans.sheets import JANUARY, priced, steady, total
from tests.builders import make_point

pytestmark = pytest.mark.django_db

FEBRUARY, MARCH, TODAY = date(2025, 2, 1), date(2025, 3, 1), date(2025, 4, 10)


def test_every_index_has_limits():
    assert LIMITS.keys() == INDICES.keys()


@pytest.mark.parametrize(("name", "value"), [("pcs", "38718"), ("cci", "-0.4"), ("eur_usd", "0"), ("istat", "0")])
def test_an_impossible_value_stops_the_others_too(name, value):
    with pytest.raises(Refusal, match=r"March 2025.*cannot be right"):
        set_indices({(name, MARCH): Decimal(value), ("brent", MARCH): Decimal(80)})
    assert not read_indices().values


def test_a_contracts_own_calorific_value_has_the_same_limits():
    point = make_point(commodity="gas", meter="single")
    contract = Contract(point=point, start_date=MARCH, last_date=date(2025, 12, 31), plan_code="gas_discount")
    save_contract(contract)
    set_terms(contract, MARCH, {"pcs_index": "north"})
    assert index_doubts({("north", MARCH): Decimal("38.7")}, TODAY) == []
    with pytest.raises(Refusal, match="MJ/Smc"):
        set_indices({("north", MARCH): Decimal(38718)})


@pytest.mark.parametrize(
    ("name", "month", "value", "doubt"),
    [
        ("brnet", MARCH, "80", "Did you mean “brent”?"),
        ("brent", date(2062, 3, 1), "80", "Check the year"),
        ("brent", MARCH, "800", "is unusual"),
        ("brent", MARCH, "180", "far from the 80 of February 2025"),
        ("brent", date(2025, 1, 1), "18", "far from the 80 of February 2025"),
        ("istat", MARCH, "120", "goes under December"),
    ],
)
def test_the_unlikely_is_asked_about_once(name, month, value, doubt):
    set_indices({("brent", FEBRUARY): Decimal(80)})
    (asked,) = index_doubts(values := {(name, month): Decimal(value)}, TODAY)
    assert doubt in asked
    set_indices(values)
    assert index_doubts(values, TODAY) == []


def test_years_of_ordinary_values_raise_no_doubt():
    months = Period(date(2020, 1, 1), MARCH).months()
    assert index_doubts(dict(item for month in months for item in indices_of(month.start).items()), TODAY) == []


@pytest.mark.parametrize(
    ("plan", "bad", "terms"),
    [
        ("fuel_indexed", {"eur_usd": 0}, {}),
        ("gas_indexed", {"north": 38718}, {"pcs_index": "north", "base_price": 1}),
        ("gas_discount", {"north": 38718}, {"pcs_index": "north"}),
    ],
)
def test_an_impossible_value_that_is_already_stored_blocks_its_line_by_name(plan, bad, terms):
    good = steady(brent=100, gasoil=900, btz=600, atz=500, eur_usd=1, cci="0.4", qoa=0)
    lines = priced(plan, JANUARY, indices=good | steady(**bad), totals=[total(JANUARY, 1000)], **terms)
    figures = lines["energy"].missing.figures
    assert {figures["index"]: int(figures["impossible"])} == bad
