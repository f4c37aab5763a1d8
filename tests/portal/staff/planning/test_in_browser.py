from datetime import date

from playwright.sync_api import expect

from curves.models import Waiver
from curves.rules.readings import Quality
from tests.browsing import sign_in
from tests.builders import make_contract, meter


def test_a_waiver_survives_a_double_click_back_and_a_second_tab(page, staff):
    contract = make_contract(last=date(2025, 3, 31))
    meter(contract.point, contract.period, quality=Quality.ESTIMATED)
    sign_in(page, staff)
    tabs = [page, page.context.new_page()]
    for tab in tabs:
        tab.goto("/admin/curves/waiver/waive/")
        tab.get_by_label("Week").fill("2025-03-17")
        tab.get_by_label("Reason").fill("Our server was down")
        tab.get_by_role("button", name="Waive an exclusion").click()
    page.get_by_role("button", name="Confirm").dblclick()
    page.wait_for_url("**/admin/curves/waiver/")
    page.go_back()
    tabs[1].get_by_role("button", name="Confirm").click()
    expect(tabs[1].get_by_text("has no exclusion to waive")).to_be_visible()
    assert Waiver.objects.count() == 1
