from datetime import date

from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils.html import escape

import portal.staff.urls  # noqa: F401
from curves.planning.deadlines import extend_deadline
from curves.rules.clock import Period
from portal.staff.frame.base import StaffAdmin
from portal.staff.frame.pages import ObjectPage
from tests import builders

ADMINS = [each for each in admin.site._registry.values() if isinstance(each, StaffAdmin)]
PAGES = [(each, page) for each in ADMINS for page in each.pages]


def add_billed_member(staff):
    point = builders.make_contract().point
    builders.give_code(builders.make_person(point.member))
    builders.meter(point, Period.month_of(date(2025, 1, 1)))
    until_at, now = builders.rome("2025-03-08 10:00"), builders.rome("2025-03-06 10:00")
    extend_deadline(point, date(2025, 3, 10), until_at, reason="Locked code", by=staff, now=now)
    builders.settle(date(2025, 2, 28), issue=True, now=now)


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
            for link in [*response.context["links"], *response.context["related"]]:
                assert office.get(link.url).status_code == 200, link.url


def test_every_action_needs_its_own_permission(client, sign_in_clerk, planner):
    sign_in_clerk("view_user", "view_supplypoint", "view_contract", "view_numberseries")
    for each, page in PAGES:
        url = each.url(page.slug, *([1] if issubclass(page, ObjectPage) else []))
        assert (client.get(url).status_code, client.post(url).status_code) == (403, 403), url


def test_an_action_on_nothing_is_not_found(office):
    assert office.post(reverse("admin:curves_user_authorise", args=[10**30])).status_code == 404


def test_no_filter_lists_every_related_object(rf, staff):
    reverse("admin:index")
    request = rf.get("/")
    request.user = staff
    for model, each in admin.site._registry.items():
        for name in each.get_list_filter(request):
            if isinstance(name, str):
                assert not admin.utils.get_fields_from_path(model, name)[-1].is_relation, (model, name)


def test_every_list_says_what_it_holds_and_when_empty_what_to_do(office):
    silent = []
    for each in ADMINS:
        response = office.get(each.url("changelist"))
        if response.status_code == 200 and "cl" in response.context:
            is_explained = each.purpose or each.change_list_template
            says_what_next = response.context["cl"].result_count or escape(str(each.when_empty)) in response.text
            silent += [] if is_explained and each.when_empty and says_what_next else [each.opts.label]
    assert silent == []


def test_a_search_with_no_match_does_not_pass_for_an_empty_list(office, point):
    text = office.get(reverse("admin:curves_member_changelist"), {"q": "nobody"}).text
    assert "Nothing matches" in text
    assert "There is no member yet" not in text


def test_a_list_opened_from_an_object_names_it(office, point):
    response = office.get(reverse("admin:curves_supplypoint_changelist"), {"member": point.member_id})
    assert f"Only: {escape(point.member)}" in response.text


def test_the_pages_of_a_list_keep_its_search(office, monkeypatch):
    monkeypatch.setattr(StaffAdmin, "list_per_page", 1)
    for name in ("Forno 1", "Forno 2"):
        builders.make_point(name=name)
    assert 'href="?q=Forno&amp;p=2"' in office.get(reverse("admin:curves_supplypoint_changelist"), {"q": "Forno"}).text
