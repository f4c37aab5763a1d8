from datetime import date

from django.db.models import QuerySet

from billing.models import Contract
from curves.db.recorded import RecordedModel, RecordedQuerySet
from curves.models import Member
from portal.audit.scope import BORROWED, label_of, recorded_models
from portal.models import AuditEntry
from tests.builders import make_member


def test_djangos_queryset_is_left_alone():
    for write in (QuerySet.update, QuerySet.bulk_create):
        assert write.__code__.co_filename == QuerySet.filter.__code__.co_filename


def test_every_manager_of_a_recorded_model_announces_its_writes():
    silent = {
        label_of(model)
        for model in recorded_models()
        for manager in (*model._meta.managers, model._base_manager)
        if not (issubclass(model, RecordedModel) and isinstance(manager.all(), RecordedQuerySet))
    }
    assert silent == BORROWED


def test_writes_through_related_managers_are_recorded(viewer):
    old, new = viewer.member, make_member(name="Other Works")
    new.people.add(viewer)
    assert AuditEntry.objects.first().changes == {"member": [old.name, "Other Works"]}
    new.people.update(is_manager=True)
    assert AuditEntry.objects.first().changes == {"is_manager": ["False", "True"]}


def test_a_bulk_update_is_recorded_once(db):
    member = make_member(city="Clusone")
    member.city = "Lovere"
    Member.objects.bulk_update([member], ["city"])
    assert [entry.changes for entry in AuditEntry.objects.filter(action="changed")] == [{"city": ["Clusone", "Lovere"]}]


def test_an_update_of_an_inherited_field_is_recorded_once(contract):
    seen = AuditEntry.objects.first().pk
    Contract.objects.update(last_date=date(2025, 6, 30))
    changes = [entry.changes for entry in AuditEntry.objects.filter(pk__gt=seen)]
    assert changes == [{"last_date": ["2025-12-31", "2025-06-30"]}]
