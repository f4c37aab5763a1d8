from datetime import date

import numpy as np
import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from curves.rules.clock import Period
from tests.builders import meter, rome

FLAT = ",".join(["400000"] * 168)


@pytest.fixture
def url(client, point, planner):
    with time_machine.travel(rome("2025-11-04 10:00")):
        client.force_login(planner)
        yield f"/points/{point.code}/curve/2025-11-10/"


@pytest.mark.parametrize(
    ("sunday", "expected_wh", "note"),
    [
        (date(2025, 3, 30), [145_000, 145_000, 146_000], "went forward"),
        (date(2025, 10, 26), [145_000, 146_500, 148_000], "went back"),
    ],
)
def test_a_clock_change_week_is_laid_on_the_168_clock_hours(client, url, point, sunday, expected_wh, note):
    week = Period.week_of(sunday)
    meter(point, week, np.arange(week.hour_count))
    answer = client.get(f"{url}past/", {"day": sunday}).json()
    assert answer["valuesWh"][145:148] == expected_wh
    assert note in answer["notes"][-1]


def test_a_gap_is_named_and_never_zero(client, url, point):
    meter(point, Period.week_of(date(2025, 6, 2)), skip=[3])
    answer = client.get(f"{url}past/", {"day": "2025-06-04"}).json()
    assert answer["valuesWh"][2:5] == [400_000, None, 400_000]
    assert "02/06/2025 03:00" in answer["notes"][1]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("past/?day=2025-11-03", "has ended"),
        ("past/?day=0001-01-01", "has ended"),
        ("past/?day=2025-05-05", "no readings"),
        ("past/?day=soon", "valid date"),
        ("backtest/?values_wh=1,2", "168 values"),
        ("backtest/?values_wh=1,,2", "cannot be read"),
    ],
)
def test_bad_requests_name_their_cause(client, url, query, cause):
    answer = client.get(url + query)
    assert answer.status_code == 400
    assert cause in answer.json()["causes"][0]


def test_a_template_stays_text_and_is_never_overwritten(client, url, point):
    assert "&lt;b&gt;" in client.post(f"{url}templates/", {"name": "<b>", "values_wh": FLAT}).text
    again = client.post(f"{url}templates/", {"name": "<b>", "values_wh": FLAT.replace("4", "5")})
    assert again.status_code == 400
    assert point.templates.get().values_wh == [400_000] * 168


def test_a_colleague_only_looks_and_an_outsider_finds_nothing(client, url, point, viewer, outsider):
    deletion = {"delete": point.templates.create(name="Summer", values_wh=[0] * 168).pk}
    client.force_login(viewer)
    assert "Summer" in client.get(f"{url}templates/").text
    assert client.post(f"{url}templates/", deletion).status_code == 403
    client.force_login(outsider)
    assert {client.get(f"{url}{part}/").status_code for part in ("templates", "past", "backtest")} == {404}
    client.post(f"{url}templates/".replace(point.code, outsider.member.points.get().code), deletion)
    assert point.templates.exists()


def test_the_backtest_makes_no_more_queries_as_weeks_are_added(client, url, point, django_assert_max_num_queries):
    meter(point, Period.week_of(date(2025, 10, 27)))
    with CaptureQueriesContext(connection) as first:
        client.get(f"{url}backtest/", {"values_wh": FLAT})
    count = len(first)
    meter(point, Period(date(2025, 8, 4), date(2025, 10, 27)))
    with django_assert_max_num_queries(count):
        assert "last 8 complete weeks" in client.get(f"{url}backtest/", {"values_wh": FLAT}).text
