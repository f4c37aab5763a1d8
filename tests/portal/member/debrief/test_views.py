from datetime import date

import numpy as np
import pytest
from django.urls import reverse
from django.utils import timezone

from curves.models import Curve
from curves.planning.drafts import draft_of, save_draft
from curves.planning.submit import add_version
from curves.rules.clock import Period
from curves.rules.in_force import Reach
from tests.builders import flat, make_contract, make_point, meter, rome

# It holds the Sunday on which the clock goes forward.
PAST = Period(date(2025, 1, 1), date(2025, 4, 7))
LAST_WEEK, OPEN_WEEK = date(2025, 3, 31), date(2025, 4, 14)
SENTENCE = "On Mondays you draw about 200 kW more than planned between 08:00 and 11:00"


@pytest.fixture(autouse=True)
def _monday_morning(client, time_machine, planner):
    time_machine.move_to(rome("2025-04-07 09:00"), tick=False)
    client.force_login(planner)


@pytest.fixture
def busy_mondays(point):
    meter(point, PAST, np.where(np.isin(PAST.week_slots(), [8, 9, 10]), 600, 400))


def visit(client, point, week=LAST_WEEK):
    return client.get(reverse("debrief", args=[point.code, week]))


def carry(client, point, key="2025-04-14-above-8-11-0"):
    return client.post(reverse("debrief_correction", args=[point.code]), {"correction": key})


def test_it_tells_what_was_earned_what_was_missed_and_why(client, point, busy_mondays):
    page = client.get(reverse("last_debrief", args=[point.code]), follow=True).text
    # 67.8 MWh at 0.26 and 0.77, where 0.52 and 0.77 were possible.
    assert "€69.84 earned, €17.63 missed" in page
    assert SENTENCE in page
    assert "6 of the last 6" in page


def test_a_plant_on_plan_is_told_that_nothing_recurs(client, point):
    assert "Too early to say" in visit(client, point).text
    meter(point, PAST)
    page = visit(client, point).text
    assert "nothing missed" in page
    assert "Nothing recurs" in page


def test_a_cause_mended_in_the_next_curve_is_dropped(client, point, busy_mondays):
    mended = flat(400)
    mended[8:11] = 590_000
    add_version(point, OPEN_WEEK, Reach.ONWARD, mended, Curve.Origin.PAGE, timezone.now())
    assert "Nothing recurs" in visit(client, point).text


def test_the_correction_goes_on_top_of_a_draft_once(client, point, planner, busy_mondays):
    draft = flat(400)
    draft[100] = 123_000
    save_draft(point, OPEN_WEEK, draft, person=planner, now=timezone.now(), one_week=True)
    draft[8:11] = 600_000
    for _ in range(2):
        assert carry(client, point).url == reverse("curve_week", args=[point.code, OPEN_WEEK])
        assert draft_of(point, OPEN_WEEK, planner).values_wh.tolist() == draft.tolist()
    assert draft_of(point, OPEN_WEEK, planner).one_week


def test_the_correction_is_in_whole_kwh(client, point, planner):
    meter(point, PAST, np.where(np.isin(PAST.week_slots(), [8, 9, 10]), 600.75, 400))
    carry(client, point)
    assert draft_of(point, OPEN_WEEK, planner).values_wh[8:11].tolist() == [601_000] * 3


def test_a_page_from_before_the_deadline_carries_nothing(client, point, planner, busy_mondays, time_machine):
    time_machine.move_to(rome("2025-04-09 16:01"), tick=False)
    client.force_login(planner)
    assert carry(client, point).url == reverse("debrief", args=[point.code, LAST_WEEK])
    assert draft_of(point, date(2025, 4, 21), planner) is None


def test_a_colleague_reads_and_an_outsider_finds_nothing(client, point, viewer, outsider, busy_mondays):
    client.force_login(viewer)
    assert SENTENCE in visit(client, point).text
    assert carry(client, point).status_code == 403
    client.force_login(outsider)
    assert (visit(client, point).status_code, carry(client, point).status_code) == (404, 404)


def test_only_ended_weeks_of_the_contract_have_one(client, point):
    assert visit(client, point, date(2025, 4, 7)).url == reverse("live", args=[point.code])
    assert [visit(client, point, date(year, 6, 3)).status_code for year in (2024, 2025)] == [404, 404]
    assert visit(client, point, date(2024, 12, 30)).status_code == 200


def test_the_latest_is_the_last_week_that_was_supplied(client, point):
    def latest(**days):
        code = make_contract(make_point(point.member), **days).point.code
        return client.get(reverse("last_debrief", args=[code])).url.removeprefix(f"/points/{code}")

    assert latest(last=date(2025, 2, 28)) == "/debrief/2025-02-24/"
    assert latest(start=date(2025, 4, 7)) == "/bonuses/"
