"""Noticing every write that goes through the ORM.

Django sends no signal for `update` and `bulk_create`, on which our race-free use cases rely, so our models send their
own. Roles and second factors are other packages' models, and are heard only when saved, deleted or linked.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import Model, QuerySet, signals

from curves.db.recorded import bulk_creating, updating
from portal.audit.entries import entry, record, store
from portal.audit.scope import DECIDED_BY, is_decided, label_of, recorded_fields, recorded_models
from portal.models import AuditEntry


def watch() -> None:
    for model in recorded_models():
        signals.pre_save.connect(_before_save, model)
        signals.post_save.connect(_after_save, model)
        updating.connect(_around_update, model)
        bulk_creating.connect(_around_bulk_create, model)
        # Only drafts are ever deleted among the others, and a listener would slow that down.
        if label_of(model) not in DECIDED_BY:
            signals.pre_delete.connect(_before_delete, model)
        for field in model._meta.local_many_to_many:
            signals.m2m_changed.connect(_links_changed, field.remote_field.through)


def _touches_record(model: type[Model], names: Collection[str]) -> bool:
    return any(field.name in names or field.attname in names for field in recorded_fields(model))


def _before_save(sender: type[Model], instance: Any, update_fields: Collection[str] | None, **_: Any) -> None:
    matters = is_decided(instance) and (update_fields is None or _touches_record(sender, update_fields))
    instance._stored = sender._base_manager.filter(pk=instance.pk).first() if matters and instance.pk else None


def _after_save(sender: type[Model], instance: Model, created: bool, **_: Any) -> None:
    old = vars(instance).pop("_stored", None)
    if created:
        record([(None, instance)])
    elif old:
        # Read back, because the instance may hold expressions, or fields that were not saved.
        record([(old, sender._base_manager.get(pk=instance.pk))])


def _before_delete(instance: Model, **_: Any) -> None:
    record([(instance, None)])


def _links_changed(
    sender: type[Model], instance: Model, action: str, reverse: bool, model: type[Model], pk_set: Any, **_: Any
) -> None:
    if action not in ("post_add", "pre_remove", "pre_clear"):
        return
    owner = model if reverse else type(instance)
    field = next(field for field in owner._meta.many_to_many if field.remote_field.through is sender)
    linked = model._base_manager.filter(**{field.name if reverse else field.related_query_name(): instance})
    others = list(linked if pk_set is None else linked.filter(pk__in=pk_set))
    moves = [(other, [instance]) for other in others] if reverse else [(instance, others)]
    for subject, moved in moves:
        if names := ", ".join(map(str, moved)):
            change = ["", names] if action == "post_add" else [names, ""]
            store([entry(subject, AuditEntry.Action.CHANGED, {field.name: change})])


@contextmanager
def _around_update(sender: type[Model], rows: QuerySet[Any], fields: Collection[str], **_: Any) -> Iterator[None]:
    if not _touches_record(sender, fields):
        yield
        return
    stored = sender._base_manager.order_by("pk")
    with transaction.atomic(savepoint=False):
        before = {row.pk: row for row in stored.filter(pk__in=rows.values("pk")).select_for_update(no_key=True)}
        yield
        record((before[pk], row) for pk, row in stored.in_bulk(before).items())


@contextmanager
def _around_bulk_create(
    sender: type[Model], rows: list[Model], may_clash: bool, unique_fields: Collection[str], **_: Any
) -> Iterator[None]:
    with transaction.atomic(savepoint=False):
        if not may_clash:
            yield
            record((None, row) for row in rows)
            return
        # Only the database knows which rows are new, so compare all that could clash.
        keys = {f"{name}__in": {row.serializable_value(name) for row in rows} for name in unique_fields}
        rivals = sender._base_manager.filter(**keys)
        before = rivals.in_bulk()
        yield
        record((before.get(row.pk), row) for row in rivals.all())
