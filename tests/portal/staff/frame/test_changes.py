"""Django's own add, change and delete views, as actions."""

import pytest
from django.urls import reverse

from curves.models import Member
from portal.actions.guard import Preview
from portal.models import Submission
from portal.staff.members.admin import MemberAdmin
from tests.previews import confirmation, effect_of, filled_in, previewed, ticket_of


@pytest.fixture
def member(db):
    return Member.objects.create(
        code="mill",
        name="Mill",
        vat_number="00743110157",
        address="Via Roma 1",
        city="Bergamo",
        postcode="24100",
        province="BG",
    )


@pytest.fixture
def url(member):
    return reverse("admin:curves_member_change", args=[member.pk])


def test_a_stale_form_keeps_the_edit_and_takes_the_colleagues_other_changes(office, member, url):
    mine = filled_in(office.get(url))
    office.post(url, filled_in(office.get(url)) | {"city": "Lecco", "name": "Their name"})
    back = office.post(url, mine | {"name": "My name"})
    assert "after you opened this page" in back.text
    assert Member.objects.get().name == "Their name"
    assert (filled_in(back)["name"], filled_in(back)["city"]) == (["My name"], ["Lecco"])
    office.post(url, filled_in(back))
    assert Member.objects.values_list("name", "city").get() == ("My name", "Lecco")


def test_an_invalid_form_claims_nothing(office, url):
    typed = filled_in(office.get(url)) | {"name": ""}
    assert [office.post(url, typed).status_code for _ in range(2)] == [200, 200]
    assert not Submission.objects.exists()


def test_going_back_from_the_preview_keeps_what_was_typed(office, url, monkeypatch):
    monkeypatch.setattr(MemberAdmin, "preview", Preview.ALWAYS)
    submission = previewed(office.send(url, filled_in(office.get(url)) | {"city": "Lecco"}))
    back = office.send(url, {"previewed": submission.key, "revise": ""})
    assert (filled_in(back)["city"], Member.objects.get().city) == (["Lecco"], "Bergamo")
    assert not back.context["errors"]
    assert not list(back.context["messages"])
    office.send(url, confirmation(previewed(office.send(url, filled_in(back)))))
    assert Member.objects.get().city == "Lecco"


def test_deleting_twice_says_that_it_is_done(office, member):
    url = reverse("admin:curves_member_delete", args=[member.pk])
    sent = {"post": "yes"} | ticket_of(office.get(url))
    office.post(url, sent)
    assert "done already" in office.post(url, sent, follow=True).text
    assert not Member.objects.exists()


def test_a_change_of_group_is_previewed_because_it_can_move_money(office, contract):
    Member.objects.update(vat_number="00743110157", address="Via Roma 1", city="Lecco", postcode="23900", province="LC")
    url = reverse("admin:curves_member_change", args=[contract.point.member_id])
    sent = office.send(url, filled_in(office.get(url)) | {"group": "steel"})
    assert effect_of(sent).done_ids == [contract.pk]
