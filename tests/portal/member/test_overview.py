from datetime import date

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from curves.planning.submit import submit_curve
from curves.rules.clock import WEEK, Period
from tests.builders import flat, make_contract, make_point, meter, rome

NOW, JUNE_16 = rome("2025-06-10 09:00"), date(2025, 6, 16)


@pytest.fixture
def look(client, viewer):
    with time_machine.travel(NOW, tick=False):
        client.force_login(viewer)
        yield lambda: client.get(reverse("points"), headers={"accept-language": "en"})


def plan(point, planner, week=JUNE_16):
    submit_curve(point, week, flat(500), one_week=True, person=planner, code=planner.code, arrived_at=NOW)


def test_it_says_which_points_are_planned_and_by_whom_the_unplanned_first(point, planner, outsider, look):
    make_contract(other := make_point(point.member))
    idle = make_point(point.member)
    meter(point, Period(date(2025, 1, 1), date(2025, 6, 10)))
    plan(point, planner)
    page = look()
    assert [site.point for site in page.context["sites"]] == [other, point, idle]
    assert "1 point is still to plan, by Wednesday 11 June 2025 at 16:00" in page.text
    assert planner.name in page.text
    # 24 hours of 400 kWh on the curve, at 0.52 + 0.77 euro/MWh.
    assert "€12.38" in page.text
    assert outsider.member.points.get().code not in page.text


def test_queries_do_not_grow_with_a_points_readings_and_versions(point, planner, look):
    def count():
        with CaptureQueriesContext(connection) as queries:
            look()
        return len(queries)

    meter(point, Period(date(2025, 6, 1), date(2025, 6, 10)))
    plan(point, planner)
    before = count()
    meter(point, Period(date(2025, 1, 1), date(2025, 6, 1)))
    for ahead in range(1, 6):
        plan(point, planner, JUNE_16 + ahead * WEEK)
    assert count() == before
