from datetime import date

from django.db.models import Sum
from playwright.sync_api import expect

from billing.models import Line
from curves.rules.clock import Period
from tests.browsing import sign_in
from tests.builders import meter, rome, settle


def test_a_breakdown_request_leads_to_the_corrected_bonus(page, point, planner, staff, time_machine):
    time_machine.move_to(rome("2025-02-03 09:00"))
    meter(point, Period.month_of(date(2025, 1, 1)))
    meter(point, Period.day_of(date(2025, 1, 14)), [400] * 8 + [0] * 3 + [400] * 13)
    settle(date(2025, 1, 31), issue=True)

    # The week drew 66 MWh. Three deviating hours earn 0.26 + 0.77 a MWh, and none earn 0.52 + 0.77.
    sign_in(page, planner)
    page.goto(f"/points/{point.code}/bonuses/week/2025-01-13/")
    expect(page.locator("h1")).to_contain_text("67.98 earned, with 3 deviating hours")
    page.get_by_role("link", name="Report a breakdown").click()
    page.get_by_text("Tuesday 14 January 2025").click()
    for hour in ("08:00", "09:00", "10:00"):
        page.get_by_role("checkbox", name=hour).check()
    page.get_by_label("What happened").fill("The furnace tripped.")
    report = {"name": "report.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7 report"}
    page.get_by_label("Attachments").set_input_files(report)
    page.get_by_role("button", name="Send the request").click()
    expect(page.locator("h1")).to_have_text("Your request is waiting for an answer")
    request_url = page.url

    page.context.clear_cookies()
    sign_in(page, staff)
    page.goto("/admin/portal/memberrequest/")
    page.get_by_role("link", name="Breakdown adjustment").click()
    expect(page.get_by_role("link", name="report.pdf")).to_be_visible()
    page.get_by_role("link", name="Accept the request").click()
    expect(page.get_by_text("bonuses would change by")).to_contain_text("17.16")
    page.get_by_role("button", name="Accept the request").click()
    page.get_by_role("button", name="Confirm").click()
    expect(page.get_by_text("The request is accepted.")).to_be_visible()
    settle(date(2025, 1, 31))
    assert Line.objects.filter(document__sequence=None).aggregate(sum=Sum("amount_cents"))["sum"] == -1716

    page.context.clear_cookies()
    sign_in(page, planner)
    page.goto(request_url)
    expect(page.locator("h1")).to_have_text("The request was accepted")
    page.get_by_role("link", name="See that week's bonuses").click()
    expect(page.locator("h1")).to_contain_text("85.14")
    expect(page.locator("h1")).to_contain_text("with 0 deviating hours")
