from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from curves.rules.clock import Period
from tests.builders import make_contract, meter, settle


def test_the_officer_sees_sums_and_the_off_peak_standing_but_no_euro(officer):
    january = Period.month_of(date(2025, 1, 1))
    for hourly_kwh in (400, 100):
        meter(make_contract(off_peak_discount=True).point, january, hourly_kwh)
    settle(january.last_day)
    assert officer.get("/").url == reverse("officer_home")
    page = officer.get(reverse("officer_home"), {"span": "month", "day": "2025-01-15"})
    assert (page.context["total"].energy_wh, page.context["total"].has_gap) == (744 * 500_000, False)
    [standing] = page.context["standings"]
    # 21 working days and 4 Saturdays have 16 hours outside F3, which leaves 344 of 744.
    assert (standing.contracts, standing.actual_percent, standing.points_above) == (2, Decimal("46.24"), 0)
    assert "€" not in page.text
    assert officer.get(reverse("officer_home"), {"day": "2025-02-05"}).context["total"].has_gap


def test_it_opens_on_the_last_supplied_week_and_leads_no_further_than_the_supply(officer):
    assert "No point plans a weekly curve yet" in officer.get(reverse("officer_home")).text
    supplied = Period.month_of(date(2016, 11, 1))
    meter(make_contract(start=supplied.start, last=supplied.last_day).point, supplied)
    page = officer.get(reverse("officer_home"))
    # From Monday 28 November, three days of 400 kWh an hour.
    assert "has consumed 28.8 MWh" in page.text
    assert (page.context["previous"], page.context["next"]) == (date(2016, 11, 27), False)
    assert not officer.get(reverse("officer_home"), {"day": "2016-11-01"}).context["previous"]


@pytest.mark.parametrize("query", [{"span": "year"}, {"day": "2025-02-30"}, {"day": "9999-12-31"}])
def test_an_address_that_names_no_period_is_not_found(officer, query):
    assert officer.get(reverse("officer_home"), query).status_code == 404
