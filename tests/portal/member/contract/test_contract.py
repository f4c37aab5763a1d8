from datetime import date

import pytest
import time_machine
from django.urls import reverse

from billing.contracts.editing import set_terms
from tests.builders import make_contract, make_point, rome


@pytest.fixture(autouse=True)
def _in_march():
    with time_machine.travel(rome("2025-03-10 10:00")):
        yield


def test_the_page_gives_todays_price_a_dated_change_and_the_coming_contract(client, contract, viewer):
    set_terms(contract, date(2025, 7, 1), {"max_power_kw": 1000, "energy_price": 72, "monthly_fee": 1000})
    coming = make_contract(contract.point, date(2026, 1, 1), date(2026, 12, 31), energy_price=81)
    client.force_login(viewer)
    page = client.get(reverse("contract", args=[contract.point.code]))
    assert "<strong>60.00 €/MWh" in page.text
    assert "Wednesday at 16:00" in page.text
    assert page.context["changes"] == [(date(2025, 7, 1), "Energy price", "60 €/MWh", "72 €/MWh")]
    assert "<strong>81.00 €/MWh" in client.get(reverse("contract_by_id", args=[contract.point.code, coming.pk])).text


def test_the_page_leads_to_the_contracts_of_the_members_other_points(client, point, viewer):
    own, foreign = make_point(point.member), make_point()
    client.force_login(viewer)
    page = client.get(reverse("contract", args=[point.code])).text
    assert reverse("contract", args=[own.code]) in page
    assert foreign.code not in page


def test_the_worked_week_follows_the_members_terms(client, point, viewer):
    client.force_login(viewer)
    example = client.get(reverse("bonus_help", args=[point.code])).context["example"]
    assert (example.lowest_wh, example.plan_wh, example.highest_wh) == (480_000, 600_000, 660_000)
    # 165 hours at 600 kWh and 3 at 720 are 101.16 MWh, at 0.26 and at 0.77.
    assert example.earned_cents == 2630 + 7789


def test_another_members_contract_does_not_exist(client, contract, outsider):
    client.force_login(outsider)
    own = outsider.member.points.get().code
    assert client.get(reverse("contract", args=[contract.point.code])).status_code == 404
    assert client.get(reverse("bonus_help", args=[contract.point.code])).status_code == 404
    assert client.get(reverse("contract_by_id", args=[own, contract.pk])).status_code == 404
