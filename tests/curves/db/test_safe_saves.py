from datetime import date

import pytest
from django.apps import apps
from django.db import transaction
from django.db.models import F

from billing.models import Calendar, Contract, Pool
from billing.settlement.settle import unsettled_contracts
from curves import codes
from curves.db.safe_saves import SafeModel
from curves.models import Authorisation, Member, SupplyPoint, SupplyTerms, User
from curves.rules.clock import Period
from tests.builders import make_member, meter, rome, settle

JANUARY = Period.month_of(date(2025, 1, 1))


def test_saving_a_point_loaded_before_a_correction_leaves_the_correction_due(contract):
    meter(contract.point, JANUARY)
    settle(JANUARY.last_day)
    loaded = SupplyPoint.objects.get()
    meter(contract.point, JANUARY, 450, at=rome("2025-02-05 10:00"))
    loaded.name = "Foundry"
    loaded.save()
    stored = SupplyPoint.objects.get()
    assert (stored.name, stored.revision) == ("Foundry", loaded.revision + 1)
    assert list(unsettled_contracts(JANUARY.last_day)) == [contract]


def test_a_stale_save_brings_back_no_right(planner):
    person, authorisation = User.objects.get(pk=planner.pk), Authorisation.objects.get()
    codes.revoke(planner, rome("2025-02-05 10:00"))
    User.objects.update(is_active=False)
    person.name = "Shift leader"
    person.save()
    authorisation.save()
    assert list(User.objects.values_list("name", "is_active")) == [("Shift leader", False)]
    assert list(Authorisation.objects.values_list("revoked_at", "code_hash")) == [(rome("2025-02-05 10:00"), "")]


def test_a_counter_survives_the_object_that_made_its_row(db):
    pool = Pool.objects.create(key="group")
    Pool.objects.update(revision=F("revision") + 1)
    pool.save()
    assert Pool.objects.get().revision == 1


def test_every_model_with_a_revision_of_its_own_saves_safely():
    counted = {model for model in apps.get_models() for field in model._meta.fields if field.name == "revision"}
    copies = {"curves.QualityCheck", "billing.Draw"}
    never_changed = {"curves.RegisterReading", "curves.StatedMaximum"}
    assert {model._meta.label for model in counted if not issubclass(model, SafeModel)} == copies | never_changed


def test_json_edited_in_place_is_saved_and_untouched_json_is_not(contract):
    edited, stale = SupplyTerms.objects.get(), SupplyTerms.objects.get()
    edited.values["payment_days"] = 77
    edited.save()
    stale.save()
    assert SupplyTerms.objects.get().values["payment_days"] == 77


@pytest.mark.parametrize("write", [Member.save, lambda row: Member.objects.bulk_update([row], ["city"])])
def test_a_field_can_be_changed_back(db, write):
    member = make_member(city="Clusone")
    member.city = "Lovere"
    write(member)
    member.city = "Clusone"
    member.save()
    assert Member.objects.get().city == "Clusone"


def test_a_save_that_was_rolled_back_can_be_made_again(db):
    old = make_member()
    old.city = "Lovere"
    with transaction.atomic():
        old.save()
        new = make_member(city="Lovere")
        transaction.set_rollback(True)
    old.save()
    new.save()
    assert Member.objects.filter(city="Lovere").count() == 2


def test_refreshed_and_deferred_fields_are_not_edits(db):
    member = make_member()
    member.city = "Lovere"
    member.save()
    member.refresh_from_db()
    partial = Member.objects.only("name").get()
    assert partial.city == "Lovere"
    partial.group = "North"
    Member.objects.update(city="Clusone")
    member.save()
    partial.save()
    assert list(Member.objects.values_list("city", "group")) == [("Clusone", "North")]


def test_a_related_object_may_be_saved_after_it_is_assigned(contract):
    contract.calendar = calendar = Calendar(name="Nights")
    calendar.save()
    contract.save()
    assert Contract.objects.get().calendar == calendar


def test_a_field_that_is_named_is_written_even_if_it_was_not_edited(db):
    member = make_member(city="Clusone")
    Member.objects.update(city="Lovere")
    member.save(update_fields=["city"])
    assert Member.objects.get().city == "Clusone"


def test_save_still_takes_its_options_by_position(contract):
    point = SupplyPoint.objects.get()
    point.name, point.code = "Foundry", "IT001E99999999"
    point.save(False, False, None, ["name"])
    assert SupplyPoint.objects.values_list("name", "code").get() == ("Foundry", contract.point.code)
