from datetime import date

from django.urls import reverse
from playwright.sync_api import expect

from curves.rules.clock import Period
from tests.browsing import sign_in
from tests.builders import meter


def test_a_reader_opens_a_day_from_its_bar_reads_its_table_and_goes_back(page, point, viewer):
    meter(point, Period.month_of(date(2025, 10, 1)), 500, skip=[25 * 24 + 3])
    sign_in(page, viewer)
    page.goto(reverse("consumption", args=[point.code]))
    page.wait_for_selector(".barlayer .point")
    page.evaluate("window.samePage = true")

    page.click("#span-month")
    bars = page.locator(".subplot.xy .barlayer .point")
    expect(bars).to_have_count(31)
    expect(page.locator("#span-month")).to_be_focused()
    bars.nth(25).hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("Readings missing: 1 h")
    bars.nth(25).click(force=True)
    page.wait_for_url("**/?span=day&date=2025-10-26")

    page.get_by_text("Show the chart as a table").press("Enter")
    rows = page.locator("energy-chart tbody tr")
    expect(rows).to_have_count(25)
    expect(rows.nth(2).locator("td")).to_have_text(["500.0", "400.0", "300.0–450.0", "Above tolerance"])
    expect(rows.nth(3).locator("td")).to_have_text(["–", "400.0", "300.0–450.0", "Readings missing"])

    page.fill("#date", "2025-10-02")
    page.click("#go")
    expect(page.locator("#consumption-status")).to_contain_text("2 October 2025")
    assert page.evaluate("window.samePage")
    expect(rows).to_have_count(24)
    expect(rows.first).to_be_visible()

    page.go_back()
    expect(page.locator("#date")).to_have_value("2025-10-26")
