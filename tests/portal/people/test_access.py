import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from curves import codes
from curves.models import User
from portal.models import AccessRequest, CalendarFeed, Mail, Token
from tests.builders import make_person
from tests.previews import ConfirmingClient, ticket_of

ACTIONS = [
    "resend_invitation",
    "ask_authorisation",
    "revoke_authorisation",
    "withdraw_access_request",
    "remove_colleague",
]
NEWCOMER = {"name": "Shift lead", "email": "Shift@Example.com"}


def as_(person):
    client = ConfirmingClient(headers={"accept-language": "en"})
    client.force_login(person)
    return client


def act(by, action, person, **data):
    return as_(by).post(reverse(action, args=[person.pk]), data, follow=True)


def ask(manager, person):
    return act(manager, "ask_authorisation", person, letter=SimpleUploadedFile("letter.pdf", b"%PDF-1.7"))


def answer(staff, verdict, **data):
    return act(staff, f"admin:portal_accessrequest_{verdict}", AccessRequest.objects.first(), **data)


@pytest.fixture
def manager(point):
    return make_person(point.member, is_manager=True)


def test_an_invited_colleague_sets_a_password_through_a_link_that_is_not_kept(manager, client, jobs_run, mailoutbox):
    with jobs_run():
        as_(manager).post(reverse("people"), NEWCOMER)
    link = re.search(r"/accounts/password/reset/key/\S+", mailoutbox[0].body)[0]
    client.post(client.get(link).url, dict.fromkeys(["password1", "password2"], "a long walk uphill"))
    assert manager.member.people.get(email="shift@example.com").check_password("a long walk uphill")
    assert not Mail.objects.exists()


def test_an_invitation_outlives_a_mail_failure_without_its_secret(manager, jobs_run, monkeypatch):
    monkeypatch.setattr("portal.people.invitations.send_directly", lambda *arguments: False)
    with jobs_run():
        as_(manager).post(reverse("people"), NEWCOMER)
    assert "/reset/" in Mail.objects.get().body
    assert "/key/" not in Mail.objects.get().body


def test_an_address_in_use_is_refused_without_saying_whose(manager, outsider):
    text = as_(manager).post(reverse("people"), NEWCOMER | {"email": outsider.email.upper()}).text
    assert "it is in use" in text
    assert outsider.member.name not in text
    assert manager.member.people.count() == 1


def test_only_the_members_own_manager_acts(manager, viewer, planner, outsider):
    User.objects.filter(pk=outsider.pk).update(is_manager=True)
    assert {act(viewer, action, planner).status_code for action in ACTIONS} == {403}
    assert {act(outsider, action, planner).status_code for action in ACTIONS} == {404}
    assert as_(viewer).post(reverse("people"), NEWCOMER).status_code == 403
    assert planner.email in as_(viewer).get(reverse("people")).text
    assert planner.email not in as_(outsider).get(reverse("people")).text


def test_the_list_costs_the_same_for_more_people(manager, django_assert_max_num_queries):
    client = as_(manager)
    with CaptureQueriesContext(connection) as few:
        client.get(reverse("people"))
    count = len(few)
    for _ in range(3):
        codes.authorise(make_person(manager.member), timezone.now())
    with django_assert_max_num_queries(count):
        client.get(reverse("people"))


def test_approving_a_letter_authorises_and_leaves_the_code_to_its_owner(manager, viewer, staff):
    ask(manager, viewer)
    assert "already waiting" in ask(manager, viewer).text
    assert codes.authorisation_of(viewer) is None
    assert "letter.pdf" in answer(staff, "approve").text
    assert codes.objection_to_code(viewer, codes.collect_code(viewer)) is None
    assert {mail.person for mail in Mail.objects.all()} == {staff, manager, viewer}
    assert not AccessRequest.objects.waiting()


def test_a_declined_request_tells_the_member_why(manager, viewer, staff):
    ask(manager, viewer)
    answer(staff, "decline", reason="The letter is unsigned")
    assert codes.authorisation_of(viewer) is None
    assert "The letter is unsigned" in Mail.objects.get(person=manager).body
    assert "The letter is unsigned" in as_(manager).get(reverse("people")).text


def test_a_withdrawn_request_cannot_be_approved(manager, viewer, staff):
    ask(manager, viewer)
    assert "is withdrawn" in act(manager, "withdraw_access_request", viewer).text
    assert "no longer waiting" in answer(staff, "approve").text
    assert codes.authorisation_of(viewer) is None


def test_revoking_stops_the_code_at_once(manager, planner):
    act(manager, "revoke_authorisation", planner)
    assert "not authorised" in codes.objection_to_code(planner, planner.code)


def test_a_removed_colleague_invited_back_has_nothing_of_before(manager, planner):
    now, session = timezone.now(), as_(planner)
    Token.objects.create(person=planner, member=planner.member, scopes=["read"], issued_at=now)
    CalendarFeed.objects.create(person=planner, issued_at=now)
    act(manager, "remove_colleague", planner)
    as_(manager).post(reverse("people"), NEWCOMER | {"email": planner.email})
    assert User.objects.get(pk=planner.pk).is_active
    assert session.get(reverse("people")).url.startswith(reverse("account_login"))
    assert not Token.objects.get().is_live
    assert not CalendarFeed.objects.exists()
    assert codes.authorisation_of(planner) is None


def test_the_last_manager_stays(manager):
    removal = reverse("remove_colleague", args=[manager.pk])
    assert removal not in as_(manager).get(reverse("people")).text
    assert "the only manager" in act(manager, "remove_colleague", manager).text
    successor = make_person(manager.member, is_manager=True)
    assert removal in as_(manager).get(reverse("people")).text
    act(manager, "remove_colleague", manager)
    assert list(manager.member.people.filter(is_active=True)) == [successor]


def test_a_lost_code_is_void_at_once_and_staff_replace_it(planner, staff):
    assert "has the request" in as_(planner).post(reverse("ask_new_code"), follow=True).text
    assert codes.objection_to_code(planner, planner.code)
    answer(staff, "approve")
    assert codes.objection_to_code(planner, codes.collect_code(planner)) is None


def test_a_changed_address_finds_no_code_to_collect(manager, planner, staff, jobs_run, mailoutbox):
    codes.issue_code(planner)
    fields = {"name": planner.name, "email": "new@example.com", "member": planner.member_id, "is_active": "on"}
    with jobs_run():
        act(staff, "admin:curves_user_change", planner, **fields)
    assert codes.authorisation_of(planner).code_state == "none"
    assert {mail.to[0] for mail in mailoutbox} == {planner.email, manager.email}


def test_withdrawing_a_request_that_was_approved_meanwhile_leaves_the_authorisation(manager, viewer, staff):
    ask(manager, viewer)
    page = as_(manager).get(reverse("people"))
    assert reverse("withdraw_access_request", args=[viewer.pk]) in page.text
    answer(staff, "approve")
    assert "no longer waiting" in act(manager, "withdraw_access_request", viewer, **ticket_of(page)).text
    assert codes.authorisation_of(viewer)


def test_asking_for_a_code_again_from_an_old_page_leaves_the_new_one(planner, staff):
    sent = ticket_of(as_(planner).get(reverse("personal_code")))
    as_(planner).post(reverse("ask_new_code"), sent)
    answer(staff, "approve")
    as_(planner).post(reverse("ask_new_code"), sent)
    assert codes.authorisation_of(planner).code_state == "waiting"
