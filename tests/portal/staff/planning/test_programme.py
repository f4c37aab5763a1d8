from datetime import date

import pytest
import time_machine

from curves.rules.clock import Period
from tests.builders import make_contract, meter, rome

WEEK = Period.week_of(date(2025, 10, 20))  # 169 hours.
URL = "/admin/curves/curve/programme/"


@pytest.fixture
def points(db):
    """Each plans 400 kWh an hour. The first lacks the first hour's readings."""
    points = [make_contract().point for _ in range(3)]
    for point, kwh, skip in zip(points, [500, 430, 380], [[0], [], []], strict=True):
        meter(point, WEEK, kwh, skip=skip)
    return points


def test_the_page_and_its_download_tell_of_missing_readings(client, staff, points):
    client.force_login(staff)
    english = {"accept-language": "en"}
    page = client.get(URL, {"week": "2025-10-22"}, headers=english).text
    assert "18,490 kWh of imbalance" in page.replace("\xa0", " ")
    assert "lacks readings: 1." in page
    rows = client.get(URL, {"week": "2025-10-22", "csv": 1}, headers=english).text.splitlines()
    assert len(rows) == 170
    assert rows[1] == "2025-10-20T00:00+02:00,1200.000,800.000,810.000,2,3"


@time_machine.travel(rome("2025-10-20 00:00"))
@pytest.mark.parametrize(("week", "is_closed"), [("2025-10-13", True), ("2025-10-26", True), ("2025-10-27", False)])
def test_a_week_that_has_begun_is_said_to_be_closed(office, week, is_closed):
    text = office.get(URL, {"week": week}).text
    assert ("The week is closed" in text, "until its deadline" in text) == (is_closed, not is_closed)


@pytest.mark.parametrize("week", ["soon", "9999-12-31", "0001-01-01"])
def test_an_impossible_week_is_refused(client, staff, week):
    client.force_login(staff)
    assert client.get(URL, {"week": week}).status_code == 400
