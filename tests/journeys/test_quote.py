from datetime import date

from playwright.sync_api import expect

from curves.rules.clock import Period
from portal.requests import handling
from portal.requests.kinds import KINDS
from tests.browsing import sign_in
from tests.builders import meter, rome


def test_a_quote_is_accepted_once_through_double_clicks_back_and_a_second_tab(
    page, point, planner, staff, time_machine
):
    now = rome("2025-02-03 09:00")
    time_machine.move_to(now)
    asked = handling.ask(KINDS["maintenance"], point, {}, "Please", by=planner, now=rome("2025-01-20 09:00"))
    meter(point, Period.month_of(date(2025, 1, 1)))
    sign_in(page, staff)
    page.goto(f"/admin/portal/memberrequest/{asked.pk}/change/")
    page.get_by_role("link", name="Give a quote").click()
    for name, typed in {"start_date": "2025-01-01", "monthly_fee_eur": "90.50", "waived_months": "0"}.items():
        page.fill(f"[name={name}]", typed)
    page.get_by_role("button", name="Give a quote").click()
    page.get_by_role("button", name="Confirm").dblclick()
    expect(page.get_by_role("link", name="Withdraw the quote")).to_be_visible()

    page.context.clear_cookies()
    sign_in(page, planner)
    page.goto(f"/requests/{asked.pk}/")
    other_tab = page.context.new_page()
    other_tab.goto(page.url)
    page.get_by_role("button", name="Accept the quote").click()
    expect(page.locator(".effect-lead")).to_contain_text("90.50")
    page.get_by_role("button", name="Confirm").dblclick()
    expect(page.locator("h1")).to_have_text("The request was accepted")
    page.go_back()
    expect(page.locator("h1")).to_have_text("The request was accepted")
    other_tab.get_by_role("button", name="Accept the quote").click()
    expect(other_tab.get_by_text("after you opened this page")).to_be_visible()
    assert point.maintenance.count() == 1
