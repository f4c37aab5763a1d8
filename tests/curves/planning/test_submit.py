from datetime import date

import pytest

from billing.contracts.editing import set_terms
from curves import codes
from curves.models import Curve
from curves.planning.deadlines import record_outcomes
from curves.planning.plan import hourly_curve, week_plan
from curves.planning.submit import add_version, enter_curve, submit_curve
from curves.refusals import Refusal
from curves.rules.clock import WEEK, Period
from curves.rules.in_force import Reach
from tests.builders import flat, meter, rome

MONDAY = date(2025, 6, 16)
EARLY = rome("2025-06-02 09:00")


def submit(point, person, kwh=500, week=MONDAY, one_week=False, code=None, at=EARLY):
    code = person.code if code is None else code
    return submit_curve(point, week, flat(kwh), one_week=one_week, person=person, code=code, arrived_at=at)


def levels(point):
    """kWh planned in the week before MONDAY, in that week and in the two after."""
    return [week_plan(point, MONDAY + offset * WEEK).values_wh[0] // 1000 for offset in range(-1, 3)]


def test_the_last_change_stays_in_force_from_its_monday(point, planner):
    submit(point, planner, 500)
    submit(point, planner, 600)
    assert levels(point) == [400, 600, 600, 600]


def test_a_change_for_one_week_leaves_the_following_ones_as_they_were(point, planner):
    submit(point, planner, 500)
    submit(point, planner, 0, week=MONDAY + WEEK, one_week=True)
    submit(point, planner, 700, one_week=True)
    assert levels(point) == [400, 700, 0, 500]


def test_a_week_planned_ahead_survives_a_change_to_an_earlier_one(point, planner):
    submit(point, planner, 800, week=MONDAY + 2 * WEEK)
    submit(point, planner, 500)
    assert levels(point) == [400, 500, 500, 800]


def test_a_later_typical_curve_starts_on_its_own_day(point):
    add_version(point, date(2025, 6, 18), Reach.TYPICAL, flat(300), Curve.Origin.STAFF, EARLY)
    assert hourly_curve(point, Period.week_of(MONDAY)).tolist() == [400_000] * 48 + [300_000] * 120


def test_an_identical_resend_makes_no_new_version(point, planner):
    assert submit(point, planner) == submit(point, planner)


def test_a_carried_curve_is_clipped_to_a_lower_maximum(contract, point, planner):
    submit(point, planner, 1000)
    set_terms(contract, date(2025, 7, 1), {"max_power_kw": 600, "energy_price": 60})
    plan = week_plan(point, date(2025, 6, 30))
    assert (plan.values_wh.tolist(), plan.clipped_hours) == ([1_000_000] * 24 + [600_000] * 144, 144)


def test_a_refusal_lists_every_cause(point, planner):
    with pytest.raises(Refusal) as refused:
        submit(point, planner, 1000.001, code="wrong", at=rome("2025-06-15"))
    late, high, code = refused.value.causes
    assert ("closed" in late, "1,000" in high, "4 attempts" in code) == (True, True, True)


def test_only_the_members_authorised_people_can_submit(point, planner, viewer, outsider):
    codes.revoke(planner, EARLY)
    for person, code in ((viewer, "1"), (outsider, outsider.code), (planner, planner.code)):
        with pytest.raises(Refusal):
            submit(point, person, code=code)
    assert point.curves.count() == 1


def test_staff_enter_a_closed_weeks_curve_only_with_a_reason(point, staff):
    late = rome("2025-06-17")
    with pytest.raises(Refusal, match="reason"):
        enter_curve(point, MONDAY, flat(500), one_week=True, reason="", by=staff, now=late)
    enter_curve(point, MONDAY, flat(500), one_week=True, reason="Came by mail in time", by=staff, now=late)
    assert levels(point) == [400, 500, 400, 400]


def test_a_request_that_waited_does_not_replace_one_that_arrived_after_it(point, planner):
    last = submit(point, planner, 600, at=rome("2025-06-11 15:59:59"))
    with pytest.raises(Refusal, match="Version 2 was confirmed after"):
        submit(point, planner, 500, at=rome("2025-06-11 15:59:58"))
    assert submit(point, planner, 600, at=rome("2025-06-11 15:59:58")) == last
    assert levels(point)[1] == 600


def test_a_request_that_arrived_in_time_counts_even_after_the_deadline_was_recorded(point, planner):
    meter(point, Period.week_of(MONDAY - 2 * WEEK))
    record_outcomes(point, rome("2025-06-11 16:01"))
    assert point.outcomes.get(week=MONDAY).verdict.final
    submit(point, planner, 600, at=rome("2025-06-11 16:00"))
    assert levels(point)[1] == 600
