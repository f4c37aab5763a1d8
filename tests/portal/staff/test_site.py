from datetime import date

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

import portal.staff.urls  # noqa: F401
from billing.models import Contract
from curves.planning.deadlines import extend_deadline
from curves.rules.clock import Period
from portal.staff.base import StaffAdmin
from portal.staff.pages import ObjectPage
from tests import builders
from tests.browsing import sign_in

ADMINS = [each for each in admin.site._registry.values() if isinstance(each, StaffAdmin)]
PAGES = [(each, page) for each in ADMINS for page in each.pages]


def add_billed_member(staff):
    point = builders.make_contract().point
    builders.give_code(builders.make_person(point.member))
    builders.meter(point, Period.month_of(date(2025, 1, 1)))
    until_at, now = builders.rome("2025-03-08 10:00"), builders.rome("2025-03-06 10:00")
    extend_deadline(point, date(2025, 3, 10), until_at, reason="Locked code", by=staff, now=now)
    builders.settle(date(2025, 2, 28), issue=True, now=now)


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


def test_the_menu_offers_only_what_may_be_opened(client, sign_in_clerk):
    sign_in_clerk("view_member")
    groups = client.get("/admin/").context["sidebar_navigation"]
    assert [item["link"] for group in groups for item in group["items"]] == ["/admin/curves/member/"]


def test_lists_take_no_more_queries_as_they_grow(office, staff):
    def queries():
        counts = {}
        for url in [*(each.url("changelist") for each in ADMINS), reverse("admin:billing_document_close")]:
            with CaptureQueriesContext(connection) as captured:
                assert office.get(url, follow=True).status_code == 200
            counts[url] = len(captured)
        return counts

    add_billed_member(staff)
    queries()  # Fills the cache of content types.
    few = queries()
    add_billed_member(staff)
    assert queries() == few


def test_every_object_and_every_link_on_it_opens(office, staff):
    add_billed_member(staff)
    for each in ADMINS:
        if subject := each.model.objects.last():
            response = office.get(each.url("change", subject.pk))
            assert response.status_code == 200
            for link in response.context["links"]:
                assert office.get(link.url).status_code == 200, link.url


def test_every_action_needs_its_own_permission(client, sign_in_clerk, planner):
    sign_in_clerk("view_user", "view_supplypoint", "view_contract", "view_numberseries")
    for each, page in PAGES:
        url = each.url(page.slug, *([1] if issubclass(page, ObjectPage) else []))
        assert (client.get(url).status_code, client.post(url).status_code) == (403, 403), url


def test_the_form_for_a_role_opens(office):
    assert office.get(reverse("admin:auth_group_add")).status_code == 200


def test_an_action_on_nothing_is_not_found(office):
    assert office.post(reverse("admin:curves_user_authorise", args=[10**30])).status_code == 404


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
    page.wait_for_selector("text=61.5 €/MWh")
    assert Contract.objects.get().point == point
