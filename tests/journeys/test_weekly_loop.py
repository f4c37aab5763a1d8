from datetime import date

from playwright.sync_api import expect

from curves.rules.clock import Period
from tests.browsing import sign_in
from tests.builders import meter, rome, settle


def test_a_planner_changes_a_curve_sees_it_in_force_and_downloads_a_statement(page, point, planner, time_machine):
    time_machine.move_to(rome("2025-02-11 09:00"))
    meter(point, Period(date(2025, 1, 1), date(2025, 2, 11)))
    settle(date(2025, 1, 31), issue=True)

    sign_in(page, planner)
    page.get_by_role("link", name="Curve", exact=True).click()
    expect(page.locator("h1")).to_contain_text("until Wednesday 12 February 2025 at 16:00")
    page.get_by_label("Friday 08:00").fill("612.345")
    page.get_by_role("button", name="Review changes").click()

    expect(page.locator("h1")).to_have_text("You are changing 1 hour")
    page.get_by_label("Personal code", exact=True).fill(planner.code)
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Version 2 is confirmed for 17–23 February 2025")

    time_machine.move_to(rome("2025-02-17 00:00"))
    page.context.clear_cookies()
    sign_in(page, planner)
    page.get_by_role("link", name="Curve", exact=True).click()
    expect(page.locator("main header")).to_contain_text("Version 2 applies, carried on")
    page.get_by_role("link", name="Previous week").click()
    expect(page.locator("main header")).to_contain_text("In force now")
    expect(page.locator(f"[data-slot='{4 * 24 + 8}']")).to_have_text("612.345")

    page.get_by_role("link", name="Statements", exact=True).click()
    link = page.get_by_role("link", name="PDF of the statement for January 2025")
    with page.expect_download() as download:
        link.click()
    assert download.value.path().read_bytes().startswith(b"%PDF-")
