import pytest
from django.contrib.auth.models import Permission
from django.urls import reverse

from curves.models import Draft, User
from portal.models import Visit
from tests import builders


def see_as(person):
    return reverse("admin:curves_user_see_as", args=[person.pk])


@pytest.fixture
def visitor(client, staff, planner):
    client.force_login(staff)
    client.post(see_as(planner))
    return client


def test_staff_see_the_persons_pages_under_a_banner_and_leave_no_mark_on_them(visitor, staff, planner, outsider):
    before = User.objects.values().get(pk=planner.pk)
    page = visitor.get(reverse("statements"))
    assert (page.status_code, page.wsgi_request.user, page.wsgi_request.viewed_by) == (200, planner, staff)
    assert reverse("leave_visit") in page.text
    assert visitor.get(reverse("point_home", args=[outsider.member.points.get().code])).status_code == 404
    assert visitor.post(reverse("set_language"), {"language": "it"}).status_code == 403
    assert User.objects.values().get(pk=planner.pk) == before
    assert planner.last_login is before["last_login"] is None
    assert visitor.get(reverse("admin:portal_visit_changelist")).wsgi_request.user == staff


def test_nothing_can_be_changed_and_personal_pages_stay_shut(visitor, point):
    draft = f"/points/{point.code}/curve/2025-06-02/draft/"
    assert {visitor.generic(method, draft).status_code for method in ("POST", "PUT", "PATCH", "DELETE")} == {403}
    assert not Draft.objects.exists()
    for name in ("personal_code", "api_tokens", "notifications", "account_change_password"):
        assert visitor.get(reverse(name)).status_code == 403


@pytest.mark.parametrize("way_out", ["leave_visit", "account_logout"])
def test_leaving_takes_a_post_and_goes_on_record(visitor, staff, planner, way_out):
    visitor.get(reverse(way_out))
    assert Visit.objects.get(staff=staff, person=planner, member=planner.member).ended_at is None
    visitor.post(reverse(way_out))
    assert Visit.objects.get().ended_at
    assert visitor.get(reverse("statements")).wsgi_request.user != planner


def test_losing_the_right_to_view_documents_ends_the_visit_and_bars_another(visitor, staff, planner):
    User.objects.filter(pk=staff.pk).update(is_superuser=False)
    staff.user_permissions.set(Permission.objects.filter(codename__in=["add_visit", "view_user"]))
    assert visitor.get(reverse("statements")).url == reverse("admin:index")
    assert visitor.post(see_as(planner)).status_code == 403
    assert Visit.objects.get().ended_at


def test_no_visit_starts_by_get_or_as_staff(client, staff, planner):
    client.force_login(staff)
    client.get(see_as(planner))
    client.post(see_as(builders.make_person(planner.member, is_staff=True)))
    assert not Visit.objects.exists()
