from datetime import date

import pytest

from billing.contracts.editing import set_terms
from curves.models import Curve
from curves.planning.deadlines import extend_deadline
from curves.planning.submit import add_version
from curves.rules.clock import Period
from curves.rules.in_force import Reach
from tests.browsing import sign_in
from tests.builders import flat, make_contract, make_member, make_person, make_point, meter, rome

FIRST_DAY = date(2025, 1, 1)


@pytest.fixture
def home(client, time_machine):
    def visit(person, at, path="/"):
        time_machine.move_to(rome(at), tick=False)
        client.force_login(person)
        return client.get(path)

    return visit


def test_it_names_the_deadline_until_its_last_second_and_then_the_next(home, planner, point):
    meter(point, Period(FIRST_DAY, date(2025, 1, 15)))
    assert "closes on Wednesday 15 January 2025 at 16:00" in (home(planner, "2025-01-15 16:00:00").text)
    after = home(planner, "2025-01-15 16:00:01").text
    assert "closes on Wednesday 22 January 2025 at 16:00" in after
    assert "for the week 27 January – 2 February 2025" in after
    assert "It can no longer change" in after


def test_missing_readings_announce_friday_then_move_the_deadline_then_exclude(home, planner):
    assert "will move to Friday 17 January 2025 at 12:00" in home(planner, "2025-01-14 09:00").text
    moved = home(planner, "2025-01-16 09:00").text
    assert "closes on Friday 17 January 2025 at 12:00" in moved
    assert "only 0 hours of 6–12 January 2025 had reliable readings, and it takes 152" in moved
    assert "Excluded from the weekly bonuses" in home(planner, "2025-01-17 12:01").text


def test_an_extension_shows_its_reason_as_text(home, planner, point, staff):
    now = "2025-01-08 17:00"
    extend_deadline(point, date(2025, 1, 13), rome("2025-01-09 10:00"), reason="<b>Down", by=staff, now=rome(now))
    page = home(planner, now).text
    assert "closes on Thursday 9 January 2025 at 10:00" in page
    assert "extended this deadline: &lt;b&gt;Down" in page


def test_a_carried_curve_is_named_and_shown_clipped(home, planner, contract):
    add_version(contract.point, date(2025, 1, 20), Reach.ONWARD, flat(900), Curve.Origin.BOOK, rome("2025-01-10"))
    set_terms(contract, date(2025, 2, 1), {"max_power_kw": 500, "energy_price": 60, "monthly_fee": 0})
    page = home(planner, "2025-01-28 09:00").text
    assert "Version 2 applies, carried on from 20 January 2025" in page
    assert "168 hours are cut down" in page
    assert "84.0&nbsp;MWh" in page


def test_the_standing_keeps_ended_periods_apart_from_running_ones(home, planner, point):
    meter(point, Period(FIRST_DAY, date(2025, 1, 6)))
    meter(point, Period.day_of(date(2025, 1, 6)), [600] * 3 + [400] * 21, skip=[10])
    response = home(planner, "2025-01-07 09:00")
    standing = response.context["summary"].standing
    # 48 MWh at 0.52 + 0.77; then 9.8 MWh at 0.26 for three hours and 0.52 for 0.6 / 9.2 = 6.522 %, shown rounded up.
    assert (standing.earnings.settled_cents, standing.week.earned_cents) == (2496 + 3696, 255 + 510)
    for text in ("€61.92", "€7.65", "3 in 23 h", "6.53%", "1 hour has missing readings"):
        assert text in response.text


@pytest.mark.parametrize(
    ("contract_fields", "says"),
    [
        ({"startup_months": 3}, "Start-up lasts until 31 March 2025"),
        ({"last": date(2025, 1, 31)}, "The contract ended on 31 January 2025"),
        ({"last": date(2025, 2, 9)}, "No week is left to plan"),
        ({"start": date(2025, 6, 1)}, "Supply starts on 1 June 2025"),
        ({"typical_kwh": None}, "no curve is in force on 1 January 2025"),
    ],
)
def test_it_explains_the_state_of_the_contract(db, home, contract_fields, says):
    person = make_person(make_contract(**contract_fields).point.member)
    assert says in home(person, "2025-02-04 09:00").text


def test_it_explains_having_no_company_no_point_or_no_contract(db, home):
    now = "2025-02-04 09:00"
    assert "not linked to a company" in home(make_person(), now).text
    assert "not yet entered a supply point" in home(make_person(make_member()), now).text
    assert "no contract yet" in home(make_person(make_point().member), now).text


def test_a_planner_plans_a_viewer_looks_and_an_outsider_finds_nothing(home, planner, viewer, outsider, point):
    visit = "2025-01-07 09:00", f"/points/{point.code}/"
    assert "Plan the week" in home(planner, *visit).text
    assert "Plan the week" not in home(viewer, *visit).text
    assert home(outsider, *visit).status_code == 404


def test_the_countdown_follows_the_servers_clock_not_the_browsers(page, planner, time_machine):
    time_machine.move_to(rome("2025-01-08 13:29:30"), tick=False)
    page.clock.install(time="2031-05-05T10:00:00")
    sign_in(page, planner)
    page.get_by_role("timer").get_by_text("2h 30m").wait_for()
    page.clock.fast_forward("01:00:00")
    page.get_by_role("timer").get_by_text("1h 30m").wait_for()
