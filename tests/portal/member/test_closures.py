from datetime import date

import pytest
import time_machine
from django.urls import reverse

from curves.codes import authorisation_of
from curves.models import Closure, Curve
from curves.planning.drafts import save_draft
from curves.planning.plan import week_plan
from curves.planning.submit import add_version
from curves.rules.clock import WEEK, Period
from curves.rules.in_force import Reach
from tests.builders import flat, make_contract, make_point, meter, rome
from tests.previews import ticket_of

JUNE_16 = date(2025, 6, 16)
DAYS = {"start_date": "2025-06-13", "last_date": "2025-06-24"}


@pytest.fixture(autouse=True)
def clock(point, planner, client):
    past = Period(date(2025, 5, 5), date(2025, 6, 9))
    meter(point, past, [700 if slot < 120 else 100 for slot in past.week_slots()])
    with time_machine.travel(rome("2025-06-10 09:00"), tick=False) as traveller:
        client.force_login(planner)
        yield traveller


def post(client, step, **data):
    return client.post(reverse("closures"), DAYS | {"step": step} | data, headers={"accept-language": "en"})


def confirm(client, code, review=None, **data):
    review = review or post(client, "review", **data)
    return post(client, "confirm", code=code, reviewed=review.context["reviewed"], **data)


def day_levels(point, week):
    return (week_plan(point, week).values_wh[12::24] // 1000).tolist()


def test_a_shutdown_lowers_its_days_in_each_open_week_and_names_the_closed_one(client, point, planner):
    review = post(client, "review")
    assert "9–15 June 2025" in review.text
    assert confirm(client, planner.code, review).status_code == 302
    assert [day_levels(point, JUNE_16 + n * WEEK) for n in range(-1, 3)] == [
        [400] * 7,
        [100] * 7,
        [100] * 2 + [400] * 5,
        [400] * 7,
    ]
    assert Closure.objects.get(point=None).period.day_count == 12


def test_the_review_names_the_drafts_of_its_weeks_and_they_stay(client, point, planner):
    for week in (JUNE_16, JUNE_16 + 2 * WEEK):
        save_draft(point, week, flat(500), person=planner, now=rome("2025-06-10"))
    review = post(client, "review")
    assert ("Week of 16 June 2025" in review.text, "Week of 30 June 2025" in review.text) == (True, False)
    confirm(client, planner.code, review)
    assert point.drafts.count() == 2


def test_only_the_chosen_points_close(client, point, planner):
    make_contract(other := make_point(point.member))
    assert "Choose at least one point" in post(client, "review").text
    confirm(client, planner.code, point=point.code)
    assert (point.curves.count(), other.curves.count(), Closure.objects.get().point) == (3, 1, point)


def test_a_wrong_code_stores_nothing_and_is_counted(client, point, planner):
    assert "4 attempts" in confirm(client, "0").text
    assert (point.curves.count(), Closure.objects.count(), authorisation_of(planner).wrong_attempts) == (1, 0, 1)


@pytest.mark.parametrize("event", ["deadline", "colleague"])
def test_nothing_is_stored_if_a_week_closed_or_changed_since_the_review(client, point, planner, clock, event):
    review = post(client, "review")
    if event == "deadline":
        clock.move_to(rome("2025-06-11 16:00:01"))
        client.force_login(planner)
    else:
        add_version(point, JUNE_16 + WEEK, Reach.ONE_WEEK, flat(500), Curve.Origin.PAGE, rome("2025-06-10"))
    assert "since you reviewed it" in confirm(client, planner.code, review).text
    assert not point.curves.filter(author=planner).exists()
    assert not Closure.objects.exists()


def test_working_days_with_no_curve_are_not_guessed_and_stop_every_point(client, point, planner):
    make_contract(other := make_point(point.member), typical_kwh=None)
    assert "No curve covers" in confirm(client, planner.code, point=[point.code, other.code]).text
    assert (point.curves.count(), other.curves.count()) == (1, 0)


def test_a_past_closure_is_added_once_and_removed_with_no_curve_changed(client, point):
    for _ in range(2):
        post(client, "add", start_date="2025-01-02", last_date="2025-01-03", note="<b>Bridge")
    assert "&lt;b&gt;Bridge" in client.get(reverse("closures")).text
    client.post(reverse("remove_closure", args=[Closure.objects.get().pk]))
    assert (Closure.objects.count(), point.curves.count()) == (0, 1)


@pytest.mark.parametrize("step", ["add", "review", "confirm"])
@pytest.mark.parametrize(
    ("last_date", "cause"),
    [("2025-06-12", "before the first"), ("2027-01-01", "a year at most"), ("9999-12-31", "Check the year")],
)
def test_impossible_days_are_refused(client, planner, step, last_date, cause):
    assert cause in post(client, step, last_date=last_date, code=planner.code).text
    assert not Closure.objects.exists()


def test_a_viewer_only_looks_and_an_outsider_finds_nothing(client, viewer, outsider):
    post(client, "add", note="Summer break")
    removal = reverse("remove_closure", args=[Closure.objects.get().pk])
    client.force_login(viewer)
    assert "Summer break" in client.get(reverse("closures")).text
    assert "not authorised" in post(client, "add", last_date="2025-06-30").text
    client.post(removal)
    client.force_login(outsider)
    assert "Summer break" not in client.get(reverse("closures")).text
    assert (client.post(removal).status_code, Closure.objects.count()) == (404, 1)


def test_a_second_click_confirms_nothing_more_and_an_old_review_overwrites_nothing(client, point, planner):
    review = post(client, "review")
    confirm(client, planner.code, review)
    count = point.curves.count()
    assert confirm(client, planner.code, review).status_code == 302
    assert point.curves.count() == count
    # Only hours of closed days differ, so the shutdown would store what it showed before.
    add_version(point, JUNE_16, Reach.ONE_WEEK, flat(300), Curve.Origin.PAGE, rome("2025-06-10 09:00"))
    assert "changed since you reviewed it" in confirm(client, planner.code, review).text
    assert day_levels(point, JUNE_16) == [300] * 7


def test_a_removed_closure_is_neither_brought_back_by_an_old_form_nor_missed_by_a_second_tab(client):
    ticket = ticket_of(client.get(reverse("closures")))
    post(client, "add", **ticket)
    url = reverse("remove_closure", args=[Closure.objects.get().pk])
    client.post(url)
    post(client, "add", **ticket)
    assert "already been removed" in client.post(url, follow=True).text
    assert not Closure.objects.exists()
