"""What staff do on a person's page in the admin ends that person's access, and gives the staff none of it."""

import pytest
from django.contrib.auth.models import Group
from django.test import Client
from django.urls import reverse

from curves import codes
from curves.models import User
from portal.people.roles import OPERATIONS
from tests.builders import make_member, make_person
from tests.portal.api.calling import caller
from tests.previews import ConfirmingClient


def signed_in(person):
    client = ConfirmingClient()
    client.force_login(person)
    return client


def hire_clerk():
    clerk = make_person(is_staff=True)
    clerk.groups.add(Group.objects.get(name=OPERATIONS))
    return signed_in(clerk)


def act(clerk, page, person, **fields):
    return clerk.post(reverse(f"admin:curves_user_{page}", args=[person.pk]), fields)


def edit(clerk, person, **changes):
    details = {"name": person.name, "email": person.email, "member": person.member_id, "is_active": "on"}
    assert act(clerk, "change", person, **details | changes).status_code == 302


@pytest.mark.parametrize("change", [{"is_active": ""}, {"email": "other@example.com"}], ids=["off", "readdressed"])
def test_undoing_the_change_brings_back_no_session_token_feed_password_or_code(planner, change):
    session, api, clerk = signed_in(planner), caller(planner), hire_clerk()
    feed = session.post(reverse("make_calendar_feed")).context["address"]

    def statuses():
        answers = session.get(reverse("profile")), api.get("/api/v1/points"), Client().get(feed)
        return [answer.status_code for answer in answers]

    assert statuses() == [200, 200, 200]
    edit(clerk, planner, **change)
    edit(clerk, planner)
    assert statuses() == [302, 401, 404]
    assert not User.objects.get(pk=planner.pk).has_usable_password()
    assert codes.objection_to_code(planner, planner.code)


def test_a_token_stays_dead_when_its_person_moves_back(viewer):
    api, clerk = caller(viewer), hire_clerk()
    edit(clerk, viewer, member=make_member().pk)
    edit(clerk, viewer)
    assert api.get("/api/v1/points").status_code == 401


@pytest.mark.parametrize("revokes_first", [False, True])
def test_whoever_changed_an_address_cannot_send_a_code_there(planner, revokes_first):
    clerk = hire_clerk()
    if revokes_first:
        act(clerk, "revoke", planner)
    edit(clerk, planner, email="clerk@example.com")
    act(clerk, "authorise", planner)
    assert "someone else on the staff" in act(clerk, "issue_code", planner).text
    assert codes.authorisation_of(planner).code_state == "none"

    signed_in(User.objects.get(pk=planner.pk)).post(reverse("ask_new_code"))
    approval = reverse("admin:portal_accessrequest_approve", args=[planner.access_requests.get().pk])
    assert "someone else on the staff" in clerk.post(approval).text
    hire_clerk().post(approval)
    assert codes.authorisation_of(planner).code_state == "waiting"


def test_mending_an_address_before_any_authorisation_needs_no_colleague(viewer):
    clerk = hire_clerk()
    edit(clerk, viewer, email="mended@example.com")
    for page in ("authorise", "issue_code"):
        act(clerk, page, viewer)
    assert codes.authorisation_of(viewer).code_state == "waiting"


def test_a_superuser_who_changes_their_own_address_stays_signed_in(staff):
    client = signed_in(staff)
    edit(client, staff, email="mine@example.com", member="")
    assert client.get(reverse("profile")).status_code == 200
