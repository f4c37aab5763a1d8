import html
import re
from datetime import date

import numpy as np
import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from billing.models import Document
from curves.rules.clock import Period
from curves.rules.readings import Quality
from tests.builders import make_contract, make_person, make_point, meter, rome, settle

pytestmark = pytest.mark.django_db
SO_FAR = Period(date(2025, 1, 1), date(2025, 2, 12))
WEEK = Period.week_of(date(2025, 1, 6))


@pytest.fixture(autouse=True)
def _clock(time_machine):
    time_machine.move_to(rome("2025-02-12 00:05"), tick=False)


def url(point, *period):
    return reverse("bonus_period" if period else "bonuses", args=[point.code, *period])


@pytest.fixture
def read(client):
    def read(point, *period, **query):
        client.force_login(make_person(point.member))
        response = client.get(url(point, *period), query, headers={"accept-language": "en"})
        assert response.status_code == 200
        return re.sub(r"\s+", " ", html.unescape(strip_tags(response.text)))

    return read


def stop(point, hours, period=WEEK):
    meter(point, period, np.where(np.arange(period.hour_count) < hours, 0, 400))


@pytest.mark.parametrize("period", [(), ("week", WEEK.start), ("month", SO_FAR.start), ("year", SO_FAR.start)])
def test_only_the_members_people_see_its_bonuses(client, point, planner, viewer, outsider, period):
    assert client.get(url(point, *period)).status_code == 302
    for person, status in ((planner, 200), (viewer, 200), (outsider, 404)):
        client.force_login(person)
        assert client.get(url(point, *period)).status_code == status


def test_the_overview_tells_settled_from_running(read, point):
    meter(point, SO_FAR)
    # Settled: a cut week of 61.92, five of 86.68 and January's 229.16. Running: 24.76, 81.32 and 209.66.
    assert "€724.48 earned in this supply year, and €315.74 more" in read(point)


def test_a_period_across_two_supply_years_counts_in_the_later_one_here_and_at_home(read, client):
    point = make_contract(start=date(2024, 1, 15)).point
    meter(point, Period(date(2024, 1, 15), SO_FAR.end))
    # The year began on a Wednesday: four weeks of 86.68 from 13 January, and January's 229.16.
    assert "€575.88 earned in this supply year" in read(point)
    assert "€575.88 earned in this supply year" in read(point, "year", date(2025, 1, 15))
    assert "€575.88" in client.get(reverse("point_home", args=[point.code])).text
    assert "13–19 January 2025" not in read(point, "year", date(2024, 1, 15))


def test_a_week_shows_its_distances_and_the_hours_that_decided_it(read, client, point):
    meter(point, SO_FAR)
    stop(point, 3)
    text = read(point, "week", WEEK.start)
    assert "€67.98 earned, with 3 deviating hours" in text
    assert "worth €17.16 more, was missed by 1 hour." in text
    assert "Kept with 3.21 points (2,160 kWh off the plan) to spare. Beyond that, €16.50 less." in text
    assert "Mon 06/01 02:00 400.0 300.0 – 450.0 0.0 -400.0" in text
    link = f"{reverse('consumption', args=[point.code])}?span=day&amp;date=2025-01-06"
    assert link in client.get(url(point, "week", WEEK.start)).text


def test_a_miss_by_one_wh_is_not_rounded_out_of_sight(read, point):
    meter(point, WEEK, np.r_[450.001, 410, 400, np.full(165, 420)])
    text = read(point, "week", WEEK.start)
    assert "Irregularity 5.01%" in text
    assert "450.000 450.001" in text


def test_every_deviating_hour_can_be_reached(read, point):
    stop(point, 26)
    assert (
        "Tue 07/01 01:00"
        not in read(point, "week", WEEK.start, page="x").split("Largest deviations")[0].split("These decide")[1]
    )
    assert "Tue 07/01 01:00" in read(point, "week", WEEK.start, page=2).split("These decide")[1]


def test_a_bonus_names_the_document_that_credited_it_and_any_correction_to_come(read, point):
    meter(point, SO_FAR)
    assert "Not credited yet: €86.68" in read(point, "week", WEEK.start)
    settle(date(2025, 1, 31), issue=True)
    note = Document.objects.issued().get(kind="credit_note")
    assert f"Credit note {note.number}, 12 February 2025 −€34.94" in read(point, "week", WEEK.start)
    stop(point, 3)
    assert "After a correction these bonuses come to €67.98" in read(point, "week", WEEK.start)


def test_a_month_billed_elsewhere_promises_no_credit(read):
    point = make_contract(fields={"billed_through": date(2025, 1, 31)}).point
    meter(point, SO_FAR)
    text = read(point, "month", SO_FAR.start)
    assert "billed outside the portal" in text
    assert "Not credited yet" not in text


def test_a_gap_is_named(read, point):
    meter(point, WEEK, skip=[10, 11])
    assert "Provisional. Readings are missing from 06/01/2025 10:00 to 06/01/2025 12:00." in read(
        point, "week", WEEK.start
    )


def test_an_excluded_week_gives_its_counts_and_the_next_its_share(read, point):
    estimated = np.isin(np.arange(SO_FAR.hour_count), range(120, 137))
    meter(point, SO_FAR, quality=np.where(estimated, Quality.ESTIMATED, Quality.MEASURED))
    text = read(point, "week", date(2025, 1, 20))
    assert "152 reliable hours of meter data for 6–12 January 2025. There were 151 on Wednesday 15 January" in text
    assert "left in the contract (49), that adds 1,371 kWh" in read(point, "week", date(2025, 1, 27))


def test_startup_and_scaled_limits_are_explained(read):
    point = make_contract(startup_months=3).point
    meter(point, SO_FAR)
    text = read(point)
    assert "€0.00 earned in this supply year " in text
    assert "begins in start-up (1 January – 31 March 2025)" in text
    assert "100 / 200 / 300 deviating hours become 75.35 / 150.71 / 226.06" in text


def test_a_link_to_the_monday_of_a_cut_week_finds_it(read, client, point):
    assert "The contract covers only 1–5 January 2025" in read(point, "week", SO_FAR.start)
    assert client.get(url(point, "week", date(2024, 12, 30))).url == url(point, "week", SO_FAR.start)


@pytest.mark.parametrize("period", [("day", "2025-01-06"), ("week", "2025-03-03"), ("year", "2024-01-01")])
def test_a_period_that_is_not_scored_is_not_found(client, point, viewer, period):
    client.force_login(viewer)
    assert client.get(url(point, *period)).status_code == 404


def test_an_earlier_contract_is_reachable(read, client, point):
    make_contract(point, date(2024, 12, 1), date(2024, 12, 31))
    assert "1–31 December 2024" in read(point)
    assert url(point, "week", date(2024, 12, 30)) in client.get(url(point, "week", SO_FAR.start)).text


@pytest.mark.parametrize(
    ("contract", "words"),
    [
        (None, "no contract with bonuses"),
        ({"start": date(2025, 3, 1)}, "Your contract starts on 1 March 2025"),
        ({"last": date(2025, 1, 15)}, "The contract ended on 15 January 2025"),
        ({"typical_kwh": None}, "No curve is in force on 1 January 2025"),
    ],
)
def test_a_point_with_nothing_running_says_why(read, contract, words):
    assert words in read(make_contract(**contract).point if contract else make_point())


def test_a_year_shows_thirteen_weeks_at_a_time_and_its_hours_apart(point, read, time_machine):
    time_machine.move_to(rome("2025-04-09 00:05"))
    meter(point, Period(SO_FAR.start, date(2025, 4, 9)))
    latest, earlier, hours = (read(point, "year", SO_FAR.start, **query) for query in ({}, {"weeks": 2}, {"page": 1}))
    assert "1–13 / 15" in latest
    assert ["13–19 January" in text for text in (latest, earlier, hours)] == [True, False, False]
    assert ["6–12 January" in text for text in (latest, earlier, hours)] == [False, True, False]
    assert ["Largest deviations" in text for text in (latest, earlier, hours)] == [False, False, True]
