from datetime import date

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from curves.models import Curve
from curves.planning.submit import add_version
from curves.readings.store import store_readings
from curves.rules.clock import Period, first_quarter
from curves.rules.in_force import Reach
from curves.rules.readings import Readings, Source
from tests.builders import flat, make_contract, make_point, meter, rome

WEEK = Period.week_of(date(2025, 6, 9))


@pytest.fixture
def show(client, viewer, point):
    def get(of=point, now="2026-03-01 12:00", **query):
        with time_machine.travel(rome(now), tick=False):
            client.force_login(viewer)
            return client.get(reverse("consumption", args=[of.code]), query, headers={"Accept-Language": "en"})

    return get


def text(response):
    return " ".join(response.text.split())


@pytest.mark.parametrize("name", ["consumption", "consumption-hours", "consumption-quarters"])
def test_only_the_members_own_people_get_in(client, point, planner, viewer, outsider, name):
    url = reverse(name, args=[point.code])
    assert client.get(url).status_code == 302
    for person, status in ((planner, 200), (viewer, 200), (outsider, 404)):
        client.force_login(person)
        assert client.get(url).status_code == status


def test_it_opens_on_the_week_of_the_latest_readings_and_answers_in_its_heading(show, point):
    meter(point, WEEK, [500, 500, 100, *[400] * 165])
    page = text(show())
    assert "67,100 kWh consumed, with 3 deviating hours" in page
    assert "Hours above tolerance: 2; below: 1." in page
    assert "Provisional" not in page


def test_a_gap_is_named_and_makes_the_period_provisional(show, point):
    meter(point, WEEK, skip=range(24, 51))
    assert "from 10/06/2025 00:00 to 11/06/2025 03:00" in text(show())
    month = show(span="month")
    assert "Provisional" in text(month)
    assert month.context["chart"]["energy"][8:11] == [24 * 400, None, 21 * 400]
    assert month.context["chart"]["missing"][8:11] == [0, 24, 3]


def test_hours_to_come_are_not_a_gap(show, point):
    meter(point, WEEK, skip=range(34, 168))
    page = text(show(now="2025-06-10 10:05"))
    assert "In progress" in page
    assert "Provisional" not in page


def test_days_of_a_clock_change_have_their_real_length(show, point):
    meter(point, Period.day_of(date(2025, 3, 30)))
    meter(point, Period.day_of(date(2025, 10, 26)))
    chart = show(span="year").context["chart"]
    assert [kwh for kwh in chart["energy"] if kwh] == [23 * 400, 25 * 400]
    assert "which has 25 hours" in text(show(span="day"))


def test_a_renewal_brings_its_own_tolerance(show, point):
    make_contract(point, date(2026, 1, 1), date(2026, 12, 31), typical_kwh=None, max_power_kw=2000)
    meter(point, Period.week_of(date(2026, 1, 1)), 480)
    response = show()
    assert response.context["chart"]["highest"] == [400 + 50] * 72 + [400 + 100] * 96
    assert response.context["total"].deviating_hours == 72


def test_history_from_before_the_contract_has_no_plan_and_no_deviation(show, point):
    meter(point, Period.week_of(date(2025, 1, 1)))
    week = show()
    assert week.context["chart"]["plan"] == [None] * 48 + [400] * 120
    assert not any(week.context["chart"]["above"])
    assert "Only these days have a plan: 1–5 January 2025." in text(week)
    year = text(show(span="year", date="2024-12-31"))
    assert "No curve was in force" in year
    assert "Provisional" not in year


def test_days_before_the_first_curve_have_no_plan(show, point):
    other = make_contract(make_point(point.member), typical_kwh=None).point
    meter(other, WEEK)
    assert "No curve was in force" in text(show(other))
    add_version(other, WEEK.start, Reach.ONE_WEEK, flat(100), Curve.Origin.BOOK, timezone.now())
    assert show(other, span="month").context["chart"]["plan"] == [None] * 8 + [2400] * 7 + [None] * 15


def test_a_point_with_nothing_yet_says_so(show, point):
    response = show(make_point(point.member), compare="previous")
    assert "No readings for this period" in text(response)
    assert "<energy-chart" not in response.text


def test_bands_share_out_the_energy_and_name_their_peak(show, point):
    meter(point, WEEK)
    spike = Readings.of([first_quarter(WEEK.start) + 4 * 9 + 1], 250_000)
    store_readings(point, spike, Source.DISTRIBUTOR, timezone.now())
    f1, f2, f3 = show().context["bands"]
    assert [f1.energy_wh, f2.energy_wh, f3.energy_wh] == [55 * 400_000 + 150_000, 41 * 400_000, 72 * 400_000]
    assert (f1.peak.power_kw, f1.peak.start_at) == (1000, rome("2025-06-09 09:15"))


def test_a_running_week_is_compared_with_the_same_hours_only(show, point):
    meter(point, Period.week_of(date(2025, 6, 2)), [400] * 24 + [900] * 144)
    meter(point, WEEK, 440, skip=range(24, 168))
    page = text(show(now="2025-06-10 00:10", compare="previous"))
    assert "+10.0%</strong> · 10,560 kWh against 9,600 kWh" in page
    assert "only the 24 hours read in both" in page


def test_finished_months_are_compared_whole(show, point):
    meter(point, Period(date(2025, 1, 1), date(2025, 3, 1)), 100)
    page = text(show(span="month", compare="previous"))
    assert "67,200 kWh against 74,400 kWh (January 2025)" in page
    assert "672 hours against 744" in page


def test_last_year_is_aligned_by_weekday(show, point):
    meter(point, Period.day_of(date(2024, 6, 10)), 100)
    meter(point, WEEK)
    compared = show(span="month", compare="last-year").context["chart"]["compared"]
    assert compared == [None] * 8 + [2400] + [None] * 21


def test_a_chosen_day_is_aligned_by_the_clock(show, point):
    meter(point, Period.day_of(date(2025, 3, 30)), [0, 1, *range(3, 24)])
    meter(point, Period.day_of(date(2025, 10, 26)))
    chart = show(span="day", compare="chosen", against="2025-03-30").context["chart"]
    assert chart["compared"] == [0, 1, None, None, *range(3, 24)]


def test_links_keep_the_comparison_and_stop_where_the_data_do(show):
    links = show(span="month", date="2025-01-31", compare="chosen", against="2025-05-05").context["links"]
    assert links["next"] == "?span=month&date=2025-02-01&compare=chosen&against=2025-05-05"
    assert not links["previous"]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"span": "decade"}, "The span must be"),
        ({"date": "2025-02-30"}, "YYYY-MM-DD"),
        ({"date": "9999-12-31"}, "2000 to 2099"),
        ({"compare": "chosen", "against": "0001-01-01"}, "2000 to 2099"),
        ({"compare": "all"}, "The comparison must be"),
    ],
)
def test_a_bad_address_names_its_fault(show, query, cause):
    response = show(**query)
    assert response.status_code == 400
    assert cause in response.text


def test_a_year_takes_no_more_queries_than_a_day(show, point):
    meter(point, Period(date(2025, 1, 1), date(2026, 1, 1)))
    for week in Period.month_of(WEEK.start).weeks()[1:]:
        add_version(point, week.start, Reach.ONWARD, flat(300), Curve.Origin.BOOK, timezone.now())
    show()
    counts = set()
    for span in ("day", "year"):
        with CaptureQueriesContext(connection) as queries:
            show(span=span, compare="previous")
        counts.add(len(queries))
    assert len(counts) == 1
