from datetime import date

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from billing.contracts.editing import save_contract, set_terms
from billing.models import Contract
from curves.planning.deadlines import extend_deadline
from curves.planning.submit import add_version, submit_curve
from curves.rules.clock import WEEK, Period
from curves.rules.in_force import Reach
from portal.member.home_summary import summary_of
from tests.builders import flat, make_contract, make_point, meter, rome

START, NOW, JUNE_16 = date(2025, 1, 1), rome("2025-06-10 09:00"), date(2025, 6, 16)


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
    # January stays unread, so that there is a carry-over to read both times.
    meter(point, Period(date(2025, 2, 1), date(2025, 6, 1)))
    for ahead in range(1, 6):
        plan(point, planner, JUNE_16 + ahead * WEEK)
    assert count() == before


def test_it_agrees_with_each_points_home_on_carry_over_extensions_and_missing_curves(point, planner, staff, look):
    carrying = make_contract(make_point(point.member), startup_months=1).point
    recent = make_contract(make_point(point.member), start=date(2025, 3, 1)).point
    save_contract(Contract(point=(late := make_point(point.member)), start_date=START, last_date=date(2025, 12, 31)))
    set_terms(Contract.objects.get(point=late), START, {"max_power_kw": 1000, "energy_price": 60})
    add_version(late, date(2025, 3, 3), Reach.ONWARD, flat(400), "book", NOW)
    for each in (point, carrying, recent, late):
        meter(each, Period(START, NOW.date()))
    extend_deadline(carrying, JUNE_16, rome("2025-06-13 12:00"), reason="Audit", by=staff, now=NOW)
    sites = {site.point: site for site in look().context["sites"]}
    assert sites[carrying].standing.week.carried_wh > 0
    assert sites[late].lacks_curve_on == START
    for each, site in sites.items():
        home = summary_of(each, NOW)
        assert (site.deadline, site.lacks_curve_on) == (home.open_week.deadline, home.lacks_curve_on)
        assert (site.standing and site.standing.week) == (home.standing and home.standing.week)
