from datetime import date

import pytest
from django.urls import reverse
from playwright.sync_api import expect
from pytest_django.asserts import assertContains, assertNotContains

from curves.models import Draft
from curves.planning.drafts import draft_of, save_draft
from curves.planning.submit import Overtaken, submit_curve
from curves.rules.clock import WEEK, Period
from tests.browsing import sign_in
from tests.builders import PASSWORD, flat, give_code, make_person, meter, rome

MONDAY = date(2025, 6, 16)
NOW = "2025-06-11 15:00"


@pytest.fixture(autouse=True)
def _wednesday(time_machine, client, planner):
    time_machine.move_to(rome(NOW))
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    client.force_login(planner)


@pytest.fixture
def colleague(point):
    person = make_person(point.member)
    person.code = give_code(person)
    return person


@pytest.fixture
def editor(page, point, planner):
    sign_in(page, planner)
    page.goto(url("week", point))
    return page


def url(name, point, key=MONDAY):
    return reverse(f"curve_{name}", args=[point.code, key])


def confirm(point, person, kwh=300, **more):
    values_wh = flat(400)
    values_wh[32:34] = 1000 * kwh
    return submit_curve(
        point, MONDAY, values_wh, one_week=False, person=person, code=person.code, arrived_at=rome(NOW), **more
    )


def type_500(page, state):
    page.get_by_label("Monday 00:00").fill("500")
    expect(page.locator("#draft-state")).to_have_attribute("data-state", state, timeout=15_000)


def test_a_stale_base_is_refused_but_a_resend_is_not(point, planner, colleague):
    assert [confirm(point, colleague, based_on=1).number for _ in range(2)] == [2, 2]
    with pytest.raises(Overtaken, match="Tuesday 08:00, Tuesday 09:00"):
        confirm(point, planner, 200, based_on=1)
    assert confirm(point, planner, 200, based_on=2).number == 3


def test_a_draft_is_its_authors_and_announced_to_colleagues(client, point, planner, colleague):
    save_draft(point, MONDAY, flat(777), person=planner, now=rome(NOW))
    assertContains(client.get(url("week", point)), 'name="h0" value="777"')
    assertContains(client.get("/"), "Open the draft")
    client.force_login(colleague)
    client.post(url("discard", point))
    assertContains(client.get(url("week", point)), "has an unconfirmed draft")
    assertNotContains(client.get(url("week", point)), 'name="h0" value="777"')
    assertNotContains(client.get("/"), "Open the draft")


def test_an_unreadable_draft_or_another_persons_is_not_stored(client, point, planner, colleague):
    fields = {f"h{slot}": "1" for slot in range(168)} | {"reach": "onward", "person": planner.pk}
    assert client.post(url("draft", point), fields | {"h3": "x"}).status_code == 422
    assert client.post(url("draft", point), fields | {"person": colleague.pk}).status_code == 403
    assert not Draft.objects.exists()


def test_outsiders_find_nothing(client, point, outsider):
    client.force_login(outsider)
    reads = [url("status", point), url("compare", point, 1) + "?with=1"]
    writes = [url("draft", point), url("discard", point), url("restore", point, 1)]
    assert {answer.status_code for answer in [*map(client.get, reads), *map(client.post, writes)]} == {404}


def test_versions_are_compared_and_restored_into_open_weeks_only(client, point, planner):
    confirm(point, planner)
    assertContains(client.get(url("compare", point, 2), {"with": 1}), "differs from version 1 in 2 hours")
    for week in (MONDAY - WEEK, MONDAY):
        client.post(url("restore", point, 1), {"week": week})
    draft = Draft.objects.get()
    assert (draft.week, draft.based_on, set(draft.values_wh)) == (MONDAY, 2, {400_000})


def test_a_draft_outlives_a_lost_connection_and_can_be_discarded(editor, point, planner):
    editor.wait_for_selector("#curve-form[data-kept]")
    editor.wait_for_load_state("networkidle")
    editor.context.set_offline(True)
    type_500(editor, "offline")
    expect(editor.get_by_text("Kept on this device only")).to_be_visible()
    editor.context.set_offline(False)
    expect(editor.get_by_text("Saved, not confirmed")).to_be_visible(timeout=15_000)
    assert draft_of(point, MONDAY, planner).values_wh[0] == 500_000

    editor.on("dialog", lambda dialog: dialog.accept())
    editor.get_by_role("button", name="Discard draft").click()
    expect(editor.get_by_label("Monday 00:00")).to_have_value("400")
    assert not Draft.objects.exists()


def test_a_draft_outlives_an_expired_sign_in(editor, point, planner):
    editor.context.clear_cookies()
    type_500(editor, "signedOut")
    editor.get_by_text("Sign in again to save it").click()
    editor.fill("[name=login]", planner.email)
    editor.fill("[name=password]", PASSWORD)
    editor.press("[name=password]", "Enter")
    expect(editor.get_by_text("Saved, not confirmed")).to_be_visible(timeout=15_000)
    assert draft_of(point, MONDAY, planner).values_wh[0] == 500_000


def test_a_second_window_replaces_the_draft_only_knowingly(editor, point, planner):
    def other_window_saves(kwh):
        save_draft(point, MONDAY, flat(kwh), person=planner, now=rome(NOW))

    other_window_saves(777)
    type_500(editor, "elsewhere")
    expect(editor.get_by_role("button", name="Review changes")).to_be_disabled()
    assert draft_of(point, MONDAY, planner).values_wh[:2].tolist() == [777_000, 777_000]
    editor.get_by_role("button", name="Keep this one").click()
    expect(editor.get_by_text("Saved, not confirmed")).to_be_visible(timeout=15_000)
    assert draft_of(point, MONDAY, planner).values_wh[:2].tolist() == [500_000, 400_000]

    other_window_saves(888)
    editor.get_by_label("Monday 01:00").fill("1")
    editor.get_by_role("link", name="Load the other").click()
    expect(editor.get_by_label("Monday 01:00")).to_have_value("888")
    expect(editor.locator("#draft-state")).to_have_attribute("data-state", "saved")


def test_a_colleagues_version_is_only_replaced_knowingly(editor, point, planner, colleague):
    type_500(editor, "saved")
    editor.get_by_role("button", name="Review changes").click()
    editor.fill("#code", planner.code)
    confirm(point, colleague)
    editor.get_by_role("button", name="Confirm curve").click()
    expect(editor.locator("#conflict")).to_contain_text(str(colleague))
    expect(editor.locator("#conflict")).to_contain_text("Tuesday 17: 08:00–10:00")
    assert point.curves.count() == 2

    editor.fill("#code", planner.code)
    editor.get_by_role("button", name="Confirm mine over version 2").click()
    expect(editor.locator("h1")).to_contain_text("Version 3 is confirmed")
    assert not Draft.objects.exists()


def test_when_the_deadline_passes_the_work_can_go_to_the_next_week(editor, point, planner, time_machine):
    meter(point, Period.week_of(MONDAY - 2 * WEEK))
    time_machine.move_to(rome("2025-06-11 15:59:59"), tick=False)
    type_500(editor, "saved")
    time_machine.move_to(rome("2025-06-11 16:00:01"))
    expect(editor.get_by_text("The deadline passed while this page was open")).to_be_visible(timeout=15_000)
    editor.get_by_role("button", name="Use it for the week of").click()
    editor.wait_for_url(f"**/{MONDAY + WEEK}/")
    assert draft_of(point, MONDAY + WEEK, planner).values_wh[0] == 500_000


def test_an_open_page_is_told_when_the_deadline_moves_instead(client, point, time_machine):
    time_machine.move_to(rome("2025-06-11 16:00:01"))
    status = client.get(url("status", point)).json()
    assert "The deadline moved" in status["parts"]["week-news"]
    assert status["secondsLeft"] > 24 * 3600
