from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from billing.contracts.editing import save_contract, set_terms
from billing.market.prices import store_prices
from billing.models import Charge, Contract
from billing.plans import PLANS
from billing.previews.comparison import compare
from curves.rules.clock import Period, first_quarter
from portal.ui.contracts import contracts_of
from tests.builders import make_contract, make_person, make_point, meter, rome, settle

WINTER = Period.through(date(2025, 1, 1), date(2025, 2, 28))
PUN = PLANS["pun_hourly"]


def on_the_market():
    """Renewed on the same day as `renewed`, so that its lines are rounded alike."""
    point = make_point()
    for start, last in [(WINTER.start, date(2025, 1, 15)), (date(2025, 1, 16), WINTER.last_day)]:
        contract = Contract(point=point, plan_code=PUN.code, start_date=start, last_date=last)
        save_contract(contract)
        set_terms(contract, start, {})
    meter(point, WINTER)
    return point


@pytest.fixture
def renewed(db, time_machine):
    """A point whose contract was renewed in mid-January."""
    time_machine.move_to(rome("2025-03-10 09:00"))
    point = make_contract(last=date(2025, 1, 15)).point
    make_contract(point, start=date(2025, 1, 16), typical_kwh=None)
    meter(point, WINTER)
    return point


def price(period):
    store_prices(dict.fromkeys(range(first_quarter(period.start), first_quarter(period.end)), Decimal(100)))


def test_a_simulation_equals_what_a_real_contract_on_that_plan_is_billed(renewed):
    price(WINTER)
    twin = on_the_market()
    settle(WINTER.last_day)
    found = compare(contracts_of(renewed), PUN, PUN.terms(), date(2025, 3, 9))
    assert found.simulated_cents == sum(charge.amount_cents for charge in Charge.objects.filter(contract__point=twin))
    assert found.simulated_cents == pytest.approx(59 * 24 * 0.4 * 10520 * 1.1, abs=9)
    real = [charge for contract in Contract.objects.filter(point=renewed) for charge in contract.charges.all()]
    assert found.real_cents == sum(charge.amount_cents for charge in real if charge.month in WINTER)


def test_a_month_without_prices_is_named_and_left_out_and_nothing_is_written(renewed, client, outsider, staff):
    price(Period.month_of(WINTER.start))
    settle(WINTER.last_day)
    url = reverse("plan_comparison", args=[renewed.code])
    client.force_login(make_person(renewed.member))
    client.get(url)
    with CaptureQueriesContext(connection) as queries:
        page = client.get(url)
    assert not [query for query in queries if query["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]
    assert [each.month for each in page.context["comparison"].months] == [WINTER.start]
    assert list(page.context["comparison"].left_out) == [date(2025, 2, 1)]
    assert "The PUN is missing from 1 February 2025." in page.text
    assert "Import" not in page.text
    assert len(page.context["inclusions"]) == 1
    assert not client.get(url, {"plan": "fuel_indexed"}).context["comparison"].months
    assert client.get(url, {"plan": "gas_indexed"}).status_code == 404
    client.force_login(outsider)
    assert client.get(url).status_code == 404
    client.force_login(staff)
    shown = client.get(reverse("admin:billing_contract_compare", args=[Contract.objects.filter(point=renewed)[0].pk]))
    assert shown.context["comparison"].months == page.context["comparison"].months


def test_a_plan_with_required_terms_asks_for_them(db, client, time_machine):
    time_machine.move_to(rome("2025-03-10 09:00"))
    price(WINTER)
    point = on_the_market()
    settle(WINTER.last_day)
    client.force_login(make_person(point.member))
    url = reverse("plan_comparison", args=[point.code])
    assert "comparison" not in client.get(url, {"plan": "orobie"}).context
    offer = {"plan": "orobie", "max_power_kw": 1000, "energy_price": 60, "monthly_fee": 1000}
    assert list(client.get(url, offer | {"max_power_kw": 0}).context["figures"].errors) == ["max_power_kw"]
    assert client.get(url, offer).context["comparison"].simulated_cents == 59 * 24 * 400 * 6 + 2 * 100_000
