from datetime import date

from django.urls import reverse
from playwright.sync_api import expect

from curves import codes
from curves.rules.clock import Period
from tests.browsing import share_session, sign_in
from tests.builders import make_contract, make_person, make_point, meter
from tests.page_checks import AXE, VIOLATIONS, WCAG_A_AND_AA


def test_the_keyboard_works_the_menus_and_keeps_its_place_when_htmx_swaps(page, viewer, point):
    make_contract(make_point(point.member))
    meter(point, Period(date(2025, 3, 3), date(2025, 3, 10)))
    sign_in(page, viewer)
    page.goto(reverse("consumption", args=[point.code], query={"span": "week", "date": "2025-03-03"}))
    page.evaluate(AXE)
    for menu in page.locator(".site-menu").all():
        menu.locator("summary").press("Enter")
        page.keyboard.press("Tab")
        expect(menu.locator("a").first).to_be_focused()
        assert page.evaluate(VIOLATIONS, WCAG_A_AND_AA) == []
        page.keyboard.press("Escape")
        expect(menu.locator("a").first).to_be_hidden()
        expect(menu.locator("summary")).to_be_focused()

    page.locator("#consumption tbody a").first.press("Enter")
    page.wait_for_url("**span=day*")
    expect(page.locator("main")).to_be_focused()


def test_a_form_survives_a_slip_of_the_hand(page, planner):
    codes.issue_code(planner)
    sign_in(page, planner)
    page.goto(reverse("profile"))
    page.fill("[name=name]", "Turni")
    with page.expect_event("dialog"):
        page.once("dialog", lambda question: question.dismiss())
        page.click(".languages button")
    expect(page.locator("[name=name]")).to_have_value("Turni")

    page.goto(reverse("personal_code"))
    page.locator("main button").dispatch_event("click", {"detail": 2})
    page.click("main button")
    assert codes.objection_to_code(planner, page.inner_text(".shown-code")) is None


def test_visiting_staff_are_offered_nothing_that_would_be_refused(page, staff, point, client):
    client.force_login(staff)
    client.post(reverse("admin:curves_user_see_as", args=[make_person(point.member, is_manager=True).pk]))
    share_session(page, client)
    page.goto(reverse("people"))
    expect(page.get_by_role("button", name="Send the invitation")).to_be_disabled()
    expect(page.locator(".languages, [href^='/accounts/']")).to_have_count(0)
    expect(page.get_by_role("button", name="Leave this view")).to_be_enabled()
