import pytest
from allauth.account.models import EmailAddress
from django.contrib.auth.models import Group
from django.urls import reverse

from curves import codes
from curves.models import User
from tests import builders


def url(page, person):
    return reverse(f"admin:curves_user_{page}", args=[person.pk])


def details(person, **changes):
    return {"name": person.name, "email": person.email, "member": person.member_id or "", "is_active": "on"} | changes


def test_staff_cannot_choose_a_password_for_a_new_person(office, point):
    typed = {"name": "Planner", "email": "New@Example.com", "member": point.member_id, "is_active": "on"}
    office.post(reverse("admin:curves_user_add"), typed | {"password": "chosen by staff"})
    assert not User.objects.get(email="new@example.com").has_usable_password()


def test_an_address_in_other_capitals_is_a_duplicate(office, viewer):
    response = office.post(reverse("admin:curves_user_add"), details(viewer, email=viewer.email.upper()))
    assert "email" in response.context["adminform"].form.errors


def test_an_old_address_stops_working(office, viewer):
    EmailAddress.objects.create(user=viewer, email=viewer.email, primary=True)
    office.post(url("change", viewer), details(viewer, email="moved@example.com"))
    assert not EmailAddress.objects.filter(email=viewer.email).exists()


def test_a_clerk_cannot_grant_rights(client, sign_in_clerk, viewer):
    sign_in_clerk("change_user", "change_group")
    role = Group.objects.create(name="Clerks")
    client.post(
        url("change", viewer), details(viewer, name="Renamed", is_staff="on", is_superuser="on", groups=role.pk)
    )
    viewer.refresh_from_db()
    assert (viewer.name, viewer.is_staff, viewer.is_superuser, viewer.groups.count()) == ("Renamed", False, False, 0)
    assert client.post(reverse("admin:auth_group_change", args=[role.pk]), {"name": "Mine"}).status_code == 403


def test_a_clerk_cannot_take_over_a_staff_account(client, sign_in_clerk, staff):
    sign_in_clerk("change_user")
    assert client.post(url("change", staff), details(staff, email="mine@example.com")).status_code == 403


def test_a_code_is_issued_unseen_and_announced(office, viewer, mailoutbox, django_capture_on_commit_callbacks):
    office.post(url("authorise", viewer))
    with django_capture_on_commit_callbacks(execute=True):
        office.post(url("issue_code", viewer))
    authorisation = codes.authorisation_of(viewer)
    assert (authorisation.code_state, authorisation.code_hash) == ("waiting", "")
    assert [mail.to for mail in mailoutbox] == [[viewer.email]]


def test_no_code_for_someone_who_is_not_authorised(office, viewer, mailoutbox):
    assert "Authorise them first" in office.post(url("issue_code", viewer)).text
    assert not mailoutbox


def test_revoking_takes_a_post(office, planner):
    office.get(url("revoke", planner))
    assert codes.authorisation_of(planner)
    office.post(url("revoke", planner))
    assert codes.authorisation_of(planner) is None


def test_moving_to_another_member_revokes_for_good(office, planner):
    office.post(url("change", planner), details(planner, member=builders.make_member().pk))
    assert not planner.authorisations.filter(revoked_at=None).exists()


@pytest.mark.usefixtures("viewer")
def test_the_list_filters_by_the_state_of_the_code(office, planner):
    assert list(office.get("/admin/curves/user/?code=active").context["cl"].result_list) == [planner]
