"""Staff's changes to a person, made from a page that may be out of date."""

from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from curves.models import Member
from portal.people import access
from tests.builders import make_person
from tests.previews import effect_of, filled_in


def url(person):
    return reverse("admin:curves_user_change", args=[person.pk])


@pytest.fixture
def manager(point):
    return make_person(point.member, is_manager=True)


@pytest.fixture
def elsewhere(db):
    return Member.objects.create(code="elsewhere", name="Elsewhere")


def test_a_stale_form_does_not_bring_back_someone_who_was_removed(office, manager, viewer):
    typed = filled_in(office.get(url(viewer))) | {"name": "Renamed"}
    access.remove(viewer, by=manager, now=timezone.now())
    back = office.post(url(viewer), typed)
    assert "after you opened this page" in back.text
    office.post(url(viewer), filled_in(back))
    viewer.refresh_from_db()
    assert (viewer.name, viewer.is_active) == ("Renamed", False)


@pytest.mark.parametrize("field", ["is_active", "is_manager", "member"])
def test_a_member_keeps_its_only_manager(office, manager, viewer, elsewhere, field):
    edit = {field: elsewhere.pk if field == "member" else [], "name": "Typed"}
    back = office.post(url(manager), filled_in(office.get(url(manager))) | edit)
    assert "is the only manager" in back.text
    assert filled_in(back)["name"] == ["Typed"]
    assert manager.member.people.filter(is_active=True, is_manager=True).get() == manager


def test_a_member_whose_contracts_have_ended_needs_no_manager(contract, staff):
    manager = make_person(contract.point.member, is_manager=True)
    manager.is_active = False
    with time_machine.travel(contract.last_date + timedelta(days=2)):
        access.save_person(manager, by=staff, now=timezone.now())
    assert not manager.member.people.filter(is_manager=True).exists()


def test_a_manager_who_moves_does_not_manage_the_new_member(office, manager, elsewhere):
    make_person(manager.member, is_manager=True)
    typed = filled_in(office.get(url(manager))) | {"member": elsewhere.pk}
    [person] = effect_of(office.send(url(manager), typed)).objects
    assert [(change.old, change.new) for change in person.fields] == [(manager.member.name, "Elsewhere"), ("Yes", "No")]
    office.post(url(manager), typed)
    assert list(elsewhere.people.values_list("is_manager", flat=True)) == [False]
