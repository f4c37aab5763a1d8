import pytest
from django.urls import reverse

import portal.staff.urls  # noqa: F401
from billing.models import Contract
from tests import builders
from tests.browsing import sign_in


def test_signing_in_goes_through_the_portal(client, staff):
    response = client.get("/admin/curves/member/", follow=True)
    assert response.redirect_chain[-1][0] == f"{reverse('account_login')}?next=/admin/curves/member/"
    client.post("/admin/login/", {"username": staff.email, "password": builders.PASSWORD})
    assert "_auth_user_id" not in client.session


def test_signing_out_ends_the_session(office):
    office.post(reverse("admin:logout"), follow=True)
    assert "_auth_user_id" not in office.session


def test_a_members_person_is_kept_out(client, planner):
    client.force_login(planner)
    assert client.get("/admin/curves/member/", follow=True).status_code == 403


def test_only_the_admin_may_evaluate_script(office):
    assert "'unsafe-eval'" in office.get("/admin/").headers["Content-Security-Policy"]
    assert "'unsafe-eval'" not in office.get("/health").headers["Content-Security-Policy"]


@pytest.mark.usefixtures("transactional_db")
def test_staff_enter_a_contract_in_a_browser_within_the_security_policy(page, staff):
    point = builders.make_point()
    sign_in(page, staff)
    page.goto(reverse("admin:billing_contract_add"))
    page.click(".select2-selection")
    page.click(f".select2-results__option:has-text('{point.code}')")
    typed = {"start_date": "2025-01-01", "last_date": "2025-12-31", "max_power_kw": "900", "energy_price": "61.5"}
    for name, value in typed.items():
        page.fill(f"[name={name}]", value)
    page.click("text=Store the contract")
    page.get_by_role("button", name="Confirm").click()
    page.wait_for_url("**/change/")
    page.wait_for_selector("text=61.5 €/MWh")
    assert Contract.objects.get().point == point


@pytest.mark.usefixtures("transactional_db")
def test_on_a_phone_the_menu_a_filter_and_the_theme_work_by_keyboard(page, staff):
    builders.make_point()
    sign_in(page, staff)
    page.set_viewport_size({"width": 320, "height": 640})
    page.goto("/admin/")
    page.get_by_role("button", name="Menu").press("Enter")
    page.get_by_text(staff.email).press("Enter")
    page.get_by_role("button", name="Dark").press("Enter")
    page.get_by_role("link", name="Supply points", exact=True).press("Enter")
    page.locator("summary", has_text="Commodity").press("Enter")
    page.get_by_role("link", name="Gas").press("Enter")
    page.wait_for_selector("html.dark >> text=Nothing matches")
