from datetime import date

import pytest
import time_machine

from curves import codes
from curves.models import Curve
from curves.planning.instructions import carry_out, give_instruction, instruction_of, stop_instruction
from curves.planning.plan import week_plan
from curves.planning.submit import submit_curve
from curves.refusals import Refusal
from curves.rules.clock import WEEK, Period
from portal.jobs import instructions
from tests.builders import flat, give_code, make_contract, make_member, make_person, meter, rome

JUNE_16 = date(2025, 6, 16)
GIVEN, DUE = rome("2025-06-09 09:00"), "2025-06-10 16:00"


@pytest.fixture
def given(point, planner):
    planner.language = "en"
    planner.save()
    return give_instruction(point, person=planner, code=planner.code, now=GIVEN)


@pytest.fixture
def metered(point):
    meter(point, Period(date(2025, 5, 12), date(2025, 6, 23)), 650)


@pytest.fixture
def tick(jobs_run):
    def run(moment):
        with time_machine.travel(rome(moment), tick=False), jobs_run():
            instructions.sweep(rome(moment))

    return run


def kwh(point, week=JUNE_16):
    return week_plan(point, week).values_wh[0] // 1000


def plan_by_hand(point, planner):
    submit_curve(point, JUNE_16, flat(500), one_week=True, person=planner, code=planner.code, arrived_at=rome(DUE))


def test_the_suggestion_goes_in_once_a_day_before_the_deadline(point, planner, given, metered, tick):
    tick("2025-06-10 15:59")
    assert kwh(point) == 400
    tick(DUE)
    assert carry_out(point, rome(DUE)) == []
    curve, mail = point.curves.get(origin=Curve.Origin.STANDING), planner.mail.get()
    assert (curve.author, kwh(point), kwh(point, JUNE_16 + WEEK)) == (planner, 650, 400)
    assert "until Wednesday 11 June 2025 at 16:00" in mail.body
    assert "109,200" in mail.body
    tick("2025-06-17 16:00")
    assert kwh(point, JUNE_16 + WEEK) == 650


def test_a_week_that_a_person_planned_is_left_alone(point, planner, given, metered, tick):
    plan_by_hand(point, planner)
    tick(DUE)
    assert (kwh(point), planner.mail.count()) == (500, 0)


def test_after_downtime_a_closed_week_is_reported_and_not_submitted(point, planner, given, metered, tick):
    tick("2025-06-11 16:00:01")
    assert kwh(point) == 400
    assert "was not submitted for 16–22 June" in planner.mail.get().subject


def test_with_no_suggestion_the_person_is_asked_to_plan(point, planner, given, tick):
    tick(DUE)
    tick("2025-06-11 09:00")
    assert point.curves.count() == 1
    assert "no suggestion" in planner.mail.get().subject


@pytest.mark.parametrize("ending", ["stopped", "revoked", "deactivated", "moved"])
def test_it_ends_when_stopped_or_with_the_authorisation(point, planner, given, metered, tick, ending):
    if ending == "stopped":
        give_code(colleague := make_person(point.member))
        stop_instruction(point, person=colleague, now=GIVEN)
    elif ending == "revoked":
        codes.revoke(planner, GIVEN)
        give_code(planner)
    else:
        planner.is_active, planner.member = (False, point.member) if ending == "deactivated" else (True, make_member())
        planner.save()
    tick(DUE)
    assert (instruction_of(point), carry_out(point, rome(DUE)), kwh(point)) == (None, [], 400)


def test_it_waits_at_the_contracts_end_and_goes_on_with_a_renewal(point, planner, tick):
    meter(point, Period(date(2025, 12, 1), date(2025, 12, 30)), 650)
    give_instruction(point, person=planner, code=planner.code, now=rome("2025-12-22"))
    tick("2025-12-23 16:00")
    make_contract(point, start=date(2026, 1, 1), last=date(2026, 12, 31))
    tick("2025-12-30 16:00")
    assert kwh(point, date(2026, 1, 5)) == 650


def test_it_takes_an_authorised_person_and_their_code(point, planner, viewer, outsider):
    for person, code in ((planner, "0"), (viewer, "0"), (outsider, outsider.code)):
        with pytest.raises(Refusal):
            give_instruction(point, person=person, code=code, now=GIVEN)
    assert not point.instructions.exists()


def test_an_idle_sweep_is_one_query(given, tick, django_assert_num_queries):
    tick("2025-06-09 09:01")
    with django_assert_num_queries(1):
        tick("2025-06-09 09:02")
