"""Turning an object's states before and after a change into an entry."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Field, Model
from django.utils import timezone

from curves.actions import current_purpose
from curves.models import Member
from portal.audit.actors import current_actor
from portal.audit.scope import history_of, is_decided, is_withheld, label_of, recorded_fields
from portal.models import AuditEntry

WITHHELD = "•••"
TOWARDS_MEMBER = ("point", "supply", "contract", "document", "person", "user", "request")

Changes = dict[str, list[str]]
_noted: ContextVar[list[AuditEntry]] = ContextVar("noted")


def record(states: Iterable[tuple[Model | None, Model | None]]) -> None:
    """Each pair is one object before and after, with None where it did not exist."""
    entries = []
    for old, new in states:
        subject = new or old
        if subject is None or not is_decided(subject):
            continue
        changes = _differences(type(subject), old, new)
        if old is None or new is None:
            entries.append(entry(subject, AuditEntry.Action.DELETED if old else AuditEntry.Action.CREATED, changes))
        elif changes:
            entries.append(entry(subject, AuditEntry.Action.CHANGED, changes))
    store(entries)


def store(entries: list[AuditEntry]) -> None:
    AuditEntry.objects.bulk_create(entries)
    _noted.get([]).extend(entries)


@contextmanager
def noting_entries() -> Iterator[list[AuditEntry]]:
    """Gives those that the block stores."""
    previous = _noted.set([])
    try:
        yield _noted.get()
    finally:
        _noted.reset(previous)


def entry(subject: Model, action: str, changes: Changes) -> AuditEntry:
    actor, purpose = current_actor(), current_purpose()
    return AuditEntry(
        recorded_at=timezone.now(),
        actor_id=actor.person_id,
        actor_name=actor.name,
        channel=actor.channel,
        action=action,
        use_case=purpose.action,
        reason=purpose.reason,
        model=label_of(type(subject)),
        object_id=str(subject.pk),
        object_name=str(subject),
        history=history_of(subject),
        member_id=_member_id(subject),
        changes=changes,
    )


def _differences(model: type[Model], old: Model | None, new: Model | None) -> Changes:
    changes = {}
    for field in recorded_fields(model):
        before, after = (getattr(state, field.attname, None) for state in (old, new))
        if all(isinstance(value, dict | None) for value in (before, after)) and not is_withheld(field):
            before, after = before or {}, after or {}
            for key in sorted(before | after):
                if before.get(key) != after.get(key):
                    changes[f"{field.name}.{key}"] = [_text(before.get(key)), _text(after.get(key))]
        elif before != after and any(texts := [_shown(field, old), _shown(field, new)]):
            changes[field.name] = texts
    return changes


def _shown(field: "Field[Any, Any]", state: Model | None) -> str:
    if is_withheld(field):
        return WITHHELD if getattr(state, field.attname, None) else ""
    return _text(getattr(state, field.name, None))


def _text(value: object) -> str:
    if isinstance(value, dict | list):
        return json.dumps(value, cls=DjangoJSONEncoder, ensure_ascii=False) if value else ""
    if isinstance(value, datetime) and timezone.is_aware(value):
        return timezone.localtime(value).isoformat(" ", "seconds")
    return "" if value is None else str(value)


def _member_id(subject: Model) -> int | None:
    if isinstance(subject, Member):
        return subject.pk
    if hasattr(subject, "member_id"):
        member_id: int | None = subject.member_id
        return member_id
    owners = (getattr(subject, name, None) for name in TOWARDS_MEMBER)
    return next((_member_id(owner) for owner in owners if isinstance(owner, Model)), None)
