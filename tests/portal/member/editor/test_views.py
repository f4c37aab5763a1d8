from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains, assertRedirects

from billing.contracts.editing import set_terms
from curves import codes
from curves.planning.deadlines import extend_deadline
from curves.planning.submit import enter_curve
from curves.rules.clock import WEEK, Period
from tests.builders import flat, make_point, meter, rome

MONDAY = date(2025, 6, 16)
NOW = "2025-06-10 09:00"


@pytest.fixture(autouse=True)
def clock(time_machine, client, point, planner):
    def set_to(moment):
        time_machine.move_to(rome(moment), tick=False)
        client.force_login(planner)

    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    set_to(NOW)
    return set_to


@pytest.fixture
def metered(point):
    meter(point, Period.week_of(MONDAY - 2 * WEEK))


def url(point, week=MONDAY):
    return reverse("curve_week", args=[point.code, week])


def typed(step, **changes):
    return {f"h{slot}": "400" for slot in range(168)} | {"step": step, "reach": "onward", "decimal_mark": "."} | changes


def enter(point, staff, week=MONDAY, kwh=300, reason="Sent by fax"):
    return enter_curve(point, week, flat(kwh), one_week=False, reason=reason, by=staff, now=rome(NOW))


@pytest.mark.usefixtures("metered")
@pytest.mark.parametrize(
    ("now", "week"),
    [("2025-06-11 16:00:00", MONDAY), ("2025-06-11 16:00:01", MONDAY + WEEK), ("2026-03-01 09:00", date(2025, 12, 29))],
)
def test_the_editor_opens_on_the_next_open_week_or_else_the_last(client, point, clock, now, week):
    clock(now)
    assertRedirects(client.get(reverse("curve", args=[point.code])), url(point, week))


def test_any_day_leads_to_its_week(client, point):
    assertRedirects(client.get(url(point, date(2025, 6, 19))), url(point))


def test_navigation_stops_where_the_supply_does(client, point):
    assertNotContains(client.get(url(point, date(2024, 12, 30))), 'rel="prev"')
    assertNotContains(client.get(url(point, date(2025, 12, 29))), 'rel="next"')
    assertContains(client.get(url(point)), f'rel="next" href="{url(point, MONDAY + WEEK)}"')
    assertContains(client.get(url(point, date(2026, 1, 5))), "There is no curve", status_code=404)


def test_a_week_that_has_begun_leads_to_how_it_is_going_or_went(client, point):
    ended, running = MONDAY - 2 * WEEK, MONDAY - WEEK
    assertContains(client.get(url(point, ended)), reverse("debrief", args=[point.code, ended]))
    assertContains(client.get(url(point, running)), "Follow it live")
    assertNotContains(client.get(url(point)), "/debrief/")


def test_a_point_without_curves_says_so(client, point):
    assertContains(client.get(reverse("curve", args=[make_point(point.member).code])), "no curve to plan")


def test_the_review_names_the_changes_and_stores_nothing(client, point):
    response = client.post(url(point), typed("review", h30="500", h31="500.25", h40="0"))
    for text in ["You are changing 3 hours", "Tuesday 17", "06:00–08:00", "16:00–17:00", "9,400.25", "67,000.25"]:
        assertContains(response, text)
    assert point.curves.count() == 1


def test_the_review_says_which_curve_the_following_week_will_have(client, point, staff):
    assertContains(client.post(url(point), typed("review")), "23 June 2025 will have this curve too")
    assertContains(client.post(url(point), typed("review", reach="one_week")), "typical curve</a> applies")
    enter(point, staff)
    assertContains(client.post(url(point), typed("review", reach="one_week")), "Version 2</a> applies, carried on")
    enter(point, staff, MONDAY + WEEK)
    assertContains(client.post(url(point), typed("review")), "Version 3</a> applies")


def test_confirming_stores_the_exact_wh_and_gives_a_receipt(client, point, planner):
    data = typed("confirm", h5="12,345", decimal_mark=",", reach="one_week", code=planner.code)
    response = client.post(url(point), data, follow=True)
    assertRedirects(response, reverse("curve_receipt", args=[point.code, 2]))
    version = point.curves.first()
    assert (version.values_wh[5], version.reach, version.author) == (12_345, "one_week", planner)
    for text in ["Version 2 is confirmed", "Tuesday 10 June 2025 at 09:00:00", "curve that counts", "66,812.345"]:
        assertContains(response, text)


def test_sending_it_twice_gives_the_same_receipt(client, point, planner, clock):
    client.post(url(point), typed("confirm", code=planner.code))
    clock("2025-06-10 09:01")
    assertContains(client.post(url(point), typed("confirm", code=planner.code), follow=True), "already confirmed")
    assert point.curves.count() == 2


def test_a_refusal_lists_every_cause_and_keeps_what_was_typed(client, point):
    cells = {"h0": "<b>", "h1": "1,234", "h2": "", "h3": "1000.001", "h4": "-1", "h5": "1.2345", "h6": "77.5"}
    response = client.post(url(point), typed("confirm", code="wrong", reach="typical", **cells))
    causes = response.context["causes"]
    assert len(causes) == 8
    for named in [*(f"Monday 0{hour}:00" for hour in range(6)), "code is wrong", "this week only"]:
        assert sum(named in cause for cause in causes) == 1
    for text in ["Wednesday 11 June 2025 at 16:00:00", 'value="&lt;b&gt;"', 'value="1,234"', 'value="77.5"']:
        assertContains(response, text)
    assertContains(response, 'aria-invalid="true"', count=6 + 2)  # The cells, and the two choices of reach.
    assert point.curves.count() == 1


def test_a_wrong_code_stays_on_the_review_and_is_not_sent_back(client, point):
    response = client.post(url(point), typed("confirm", h6="77.5", code="not-my-code"))
    for text in ["4 attempts are left", 'name="h6" value="77.5"', "Confirm curve"]:
        assertContains(response, text)
    assertNotContains(response, "not-my-code")


@pytest.mark.usefixtures("metered")
def test_the_deadlines_own_second_is_in_time(client, point, planner, clock):
    clock("2025-06-11 16:00:00")
    client.post(url(point), typed("confirm", code=planner.code))
    assert point.curves.count() == 2


@pytest.mark.usefixtures("metered")
def test_a_late_curve_is_refused_and_offered_for_the_next_week(client, point, planner, clock):
    clock("2025-06-11 16:00:01")
    response = client.post(url(point), typed("confirm", h6="77.5", code=planner.code))
    for text in ["11 June 2025 at 16:00:00", 'name="h6" value="77.5"', f'action="{url(point, MONDAY + WEEK)}"']:
        assertContains(response, text)
    assertContains(client.post(url(point, MONDAY + WEEK), typed("carry", h6="77.5")), 'value="77.5" inputmode')
    assertContains(client.get(url(point)), "Your draft for this week was never confirmed")
    assertNotContains(client.get(url(point)), 'id="curve-form"')
    assert point.curves.count() == 1


@pytest.mark.parametrize(
    ("now", "notice", "editable"),
    [
        (NOW, "They may yet arrive", True),
        ("2025-06-12 09:00", "The deadline moved to Friday 13 June 2025 at 12:00", True),
        ("2025-06-13 12:00:01", "excluded from the two weekly bonuses", False),
    ],
)
def test_missing_readings_are_explained_at_each_stage(client, point, clock, now, notice, editable):
    clock(now)
    response = client.get(url(point))
    assertContains(response, notice)
    assertContains(response, 'name="h0"', count=int(editable))


@pytest.mark.usefixtures("metered")
def test_an_extension_reopens_the_week_and_gives_its_reason(client, point, staff, clock):
    clock("2025-06-12 09:00")
    extend_deadline(point, MONDAY, rome("2025-06-12 18:00"), reason="<Outage>", by=staff, now=rome("2025-06-12 09:00"))
    response = client.get(url(point))
    for text in ["until Thursday 12 June 2025 at 18:00", "Reason: &lt;Outage&gt;", 'name="h0"']:
        assertContains(response, text)


def test_a_carried_curve_is_shown_clipped_to_a_lower_maximum(client, contract, point):
    set_terms(contract, date(2025, 7, 1), {"max_power_kw": 350, "energy_price": 60, "monthly_fee": 1000})
    response = client.get(url(point, date(2025, 6, 30)))
    for text in ["144 hours are clipped", 'name="h23" value="400"', 'name="h24" value="350"']:
        assertContains(response, text)
    assert response.context["sheet"].limits_wh == [1_000_000, 350_000]


def test_only_the_clock_change_sundays_have_a_note(client, point):
    assertContains(client.get(url(point, date(2025, 3, 24))), "Sunday has 23 hours")
    assertContains(client.get(url(point, date(2025, 10, 20))), "Sunday has 25 hours")
    assertNotContains(client.get(url(point)), "Sunday has")


def test_italian_pages_use_the_decimal_comma(client, point, staff):
    enter(point, staff, kwh=1.234)
    assertContains(client.get(url(point), HTTP_ACCEPT_LANGUAGE="it"), 'name="h0" value="1,234"')


def test_switching_language_while_typing_changes_no_meaning(client, point):
    response = client.post(url(point), typed("review", h0="1.234", h1="1,234"), HTTP_ACCEPT_LANGUAGE="it")
    assertContains(response, 'name="h0" value="1,234"')
    assert response.context["sheet"].values_wh[:2] == [1_234, None]


def test_versions_show_their_author_origin_and_reason(client, point, staff):
    enter(point, staff, reason="<Fax>")
    enter(point, staff, kwh=200)
    receipt = reverse("curve_receipt", args=[point.code, 2])
    for address in [url(point), reverse("curve_versions", args=[point.code]), receipt]:
        response = client.get(address)
        for text in [staff.name, "Entered by the supplier", "&lt;Fax&gt;"]:
            assertContains(response, text)
    assertContains(client.get(receipt), "since been replaced")


def test_a_person_whose_code_cannot_confirm_is_told_before_typing(client, point, planner):
    for _ in range(codes.MAX_ATTEMPTS):
        codes.objection_to_code(planner, "wrong")
    assertContains(client.get(url(point)), "is locked")
    codes.issue_code(planner)
    assertContains(client.get(url(point)), "it is waiting for you")


def test_a_viewer_looks_but_cannot_change(client, point, planner, viewer):
    client.force_login(viewer)
    response = client.get(url(point))
    assertContains(response, "<span>400</span>", count=168)
    assertNotContains(response, 'name="h0"')
    assertContains(client.post(url(point), typed("confirm", code=planner.code)), "not authorised")
    assert point.curves.count() == 1


def test_staff_who_see_the_portal_as_the_planner_get_no_editor_but_hear_of_the_draft(client, point, planner, staff):
    client.post(url(point), typed("review", h0="500"))
    client.force_login(staff)
    client.post(reverse("admin:curves_user_see_as", args=[planner.pk]))
    response = client.get(url(point))
    assertContains(response, f"{planner} has an unconfirmed draft")
    for text in ['id="curve-form"', "draft-data", "Discard draft", "can authorise you"]:
        assertNotContains(response, text)


def test_confirming_an_old_review_keeps_what_was_drafted_since(client, point, planner):
    for kwh in ("500", "600"):
        client.post(url(point), typed("review", h0=kwh))
    client.post(url(point), typed("confirm", h0="500", code=planner.code))
    assert (point.curves.first().values_wh[0], point.drafts.get().values_wh[0]) == (500_000, 600_000)


def test_an_outsider_finds_nothing(client, point, outsider):
    client.force_login(outsider)
    for name, *arguments in [["curve"], ["curve_week", MONDAY], ["curve_versions"], ["curve_receipt", 1]]:
        assert client.get(reverse(name, args=[point.code, *arguments])).status_code == 404
    assert client.post(url(point), typed("confirm", code=outsider.code)).status_code == 404


def test_more_versions_take_no_more_queries(client, point, staff):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get(url(point))
            client.get(reverse("curve_versions", args=[point.code]))
        return len(captured)

    enter(point, staff)
    queries()
    with_one = queries()
    for kwh in range(5):
        enter(point, staff, kwh=kwh)
    assert queries() == with_one
