from datetime import date
from decimal import Decimal

import pytest
from django.contrib.auth.models import Permission
from django.test import Client

from billing.models import PeakHours, Rate
from tests.builders import make_person

PAGE = "/admin/billing/rate/in_force/?day=2026-03-01"


@pytest.fixture
def rates(db):
    shared = {"code": "system", "basis": "energy", "plans": ["orobie"], "start_date": date(2026, 1, 1)}
    return [Rate.objects.create(name=name, value=Decimal("0.04"), **shared) for name in ("ASOS", "ARIM", "Other")]


def typed(rates, *values):
    return {"start_date": "2026-04-01"} | {f"value_{rate.pk}": value for rate, value in zip(rates, values, strict=True)}


def test_filled_rows_get_their_value_from_the_date_even_if_it_is_zero(office, rates):
    office.post(PAGE, typed(rates, "0.05", "0", ""))
    new = Rate.objects.filter(start_date=date(2026, 4, 1))
    assert dict(new.values_list("name", "value")) == {"ASOS": Decimal("0.05"), "ARIM": 0}


def test_the_preview_shows_the_sample_bill_before_and_after_and_stores_nothing(staff, rates):
    browser = Client()
    browser.force_login(staff)
    page = browser.post(PAGE, typed(rates, "0.05", "", ""), follow=True).text
    # April's 288,000 kWh, at 0.04 and at 0.05.
    assert all(text in page for text in ("Sample factory", "11,520.00", "14,400.00", "2,880.00", "37,440.00"))
    assert Rate.objects.count() == 3


@pytest.mark.parametrize(("value", "cause"), [("", "at least one row"), ("lots", "Enter a number")])
def test_a_page_with_no_good_value_says_so(office, rates, value, cause):
    assert cause in office.post(PAGE, typed(rates, value, "", "")).text
    assert Rate.objects.count() == 3


def test_next_years_list_of_peak_hours_is_asked_for_in_the_autumn(office, rates):
    Rate.objects.filter(name="Other").update(code="capacity", hours="peak")
    PeakHours.objects.create(year=2026)
    assert "no list of peak hours" not in office.get(PAGE).text
    assert "2027 has no list of peak hours" in office.get(PAGE.replace("03-01", "10-15")).text


def test_someone_who_may_only_view_rates_cannot_change_them(client, rates):
    reader = make_person(is_staff=True)
    reader.user_permissions.add(Permission.objects.get(codename="view_rate"))
    client.force_login(reader)
    assert "ASOS" in client.get(PAGE).text
    assert client.post(PAGE, typed(rates, "1", "", "")).status_code == 403
