from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.contracts.editing import save_contract, set_terms
from billing.models import Charge, Contract
from billing.plans import PLANS
from curves.readings.totals import store_totals
from curves.rules.clock import Period
from curves.rules.totals import Total
from tests.builders import make_person, make_point, meter, rome

JANUARY, YEAR_BEFORE = (Period.month_of(date(year, 1, 1)) for year in (2025, 2024))
NOW = rome("2025-02-10T12:00")
GAS = {"base_price": "0.4", "daily_capacity": 100, "volume_coefficient": "1.02"}
CURVE_PAGES = ("curve", "live", "bonuses", "last_debrief", "instruction", "true_ups")


@pytest.fixture
def supplied(db, client, time_machine):
    time_machine.move_to(NOW)

    def supply(plan, kind, terms):
        point = make_point(commodity=PLANS[plan].commodity, meter=kind)
        contract = Contract(point=point, plan_code=plan, start_date=JANUARY.start, last_date=date(2025, 12, 31))
        save_contract(contract)
        set_terms(contract, JANUARY.start, terms)
        client.force_login(make_person(point.member))
        return contract

    return supply


def read(point, month, daily):
    if point.meter == "interval":
        meter(point, month, daily / 24)
        return
    parts = [Period.day_of(day) for day in month.days()] if point.meter == "daily" else [month]
    bands = ["F1", "F2", "F3"] if point.meter == "bands" else ["F0"]
    totals = [Total(part, band, Decimal(daily * part.day_count) / len(bands)) for part in parts for band in bands]
    store_totals(point, totals, NOW)


def charge(contract, code, unit, quantity, price, part=""):
    days = {"month": JANUARY.start, "start_date": JANUARY.start, "last_date": JANUARY.last_day}
    amounts = {"quantity": quantity, "price_eur": price, "amount_cents": quantity * price * 100, "vat_percent": 22}
    Charge.objects.create(contract=contract, code=code, part=part, unit=unit, **days, **amounts)


@pytest.mark.parametrize(
    ("plan", "kind", "terms", "consumed"),
    [
        ("pun_hourly", "interval", {}, "3,720 kWh"),
        ("fuel_indexed", "bands", {}, "3,720 kWh"),
        ("gas_discount", "single", {}, "3,720 Smc"),
        ("gas_indexed", "daily", GAS, "3,794 Smc"),
        ("heat_single", "daily", {}, "3,720 kWh"),
        ("heat_two_part", "single", {"power_kw": 100, "power_price": 30}, "3,720 kWh"),
        ("heat_flat", "single", {"yearly_amount": 1200}, "3,720 kWh"),
    ],
)
def test_each_plan_has_its_own_pages_and_none_about_curves(client, supplied, plan, kind, terms, consumed):
    point = supplied(plan, kind, terms).point
    read(point, JANUARY, 120)
    read(point, YEAR_BEFORE, 96)
    own = [reverse(name, args=[point.code]) for name in ("point_home", "consumption", "price", "consumption-totals")]
    absent = [reverse("closures"), *(reverse(name, args=[point.code]) for name in CURVE_PAGES)]
    pages = [client.get(url) for url in [*own, reverse("points")]]
    assert {page.status_code for page in pages} == {200}
    assert f"{consumed} consumed in January 2025" in pages[0].text
    assert "+25.0%" in pages[0].text
    assert not [url for url in absent for page in pages if url in page.text]
    assert {client.get(url).status_code for url in absent} == {404}
    client.force_login(make_person(make_point().member))
    assert {client.get(url).status_code for url in own} == {404}


def test_gas_days_stand_against_capacity_and_an_unread_day_is_not_zero(client, supplied):
    point = supplied("gas_indexed", "daily", GAS).point
    days = {1: 100, 3: 110}
    store_totals(point, [Total(Period.day_of(date(2025, 1, n)), "F0", Decimal(m3)) for n, m3 in days.items()], NOW)
    shown = client.get(reverse("consumption", args=[point.code])).context["shown"]
    assert [bar.days.start.day for bar in shown.overruns] == [3]
    assert [values[0] for values in shown.chart["limits"].values()] == [100, 110, 115]
    assert shown.unread == [Period.day_of(date(2025, 1, 2)), Period(date(2025, 1, 4), JANUARY.end)]
    rows = client.get(reverse("consumption-totals", args=[point.code])).text.splitlines()
    assert rows[1:3] == ["2025-01-01,2025-01-01,102,,100", "2025-01-02,2025-01-02,,,100"]


def test_the_price_is_weighted_over_the_bands_and_leaves_out_the_fee(client, supplied):
    contract = supplied("fuel_indexed", "bands", {})
    charge(contract, "energy", "MWh", 3, 100, "F1")
    charge(contract, "energy", "MWh", 1, 60, "F3")
    charge(contract, "fixed_fee", "month", 1, 7)
    assert "90.00&nbsp;€/MWh" in client.get(reverse("point_home", args=[contract.point.code])).text
