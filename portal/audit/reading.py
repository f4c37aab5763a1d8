"""The trail as a member of staff may read it."""

from typing import NamedTuple

from django.db.models import Model, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from curves.models import User
from portal.audit.scope import VIEWED_AS, label_of, recorded_models
from portal.models import AuditEntry


class Change(NamedTuple):
    field: str
    old: str
    new: str


def models_open_to(person: User) -> dict[str, type[Model]]:
    return {
        label: model
        for label, model in _models().items()
        if any(person.has_perm(VIEWED_AS.get(label, label).replace(".", f".{right}_")) for right in ("view", "change"))
    }


def entries_open_to(person: User) -> QuerySet[AuditEntry]:
    entries = AuditEntry.objects.all()
    return entries if person.is_superuser else entries.filter(model__in=list(models_open_to(person)))


def kind_of(entry: AuditEntry) -> str:
    model = _models().get(entry.model)
    return str(capfirst(model._meta.verbose_name)) if model else entry.model


def changes_in_words(entry: AuditEntry) -> list[Change]:
    """A field that has since been removed keeps its bare name."""
    model = _models().get(entry.model)
    fields = {field.name: field for field in (*model._meta.fields, *model._meta.many_to_many)} if model else {}
    changes = []
    for name, values in entry.changes.items():
        field = fields.get(name)
        words = {"True": _("Yes"), "False": _("No")}
        words |= {str(value): str(label) for value, label in field.flatchoices} if field else {}
        title = str(capfirst(field.verbose_name)) if field else name
        changes.append(Change(title, *(words.get(value, value) for value in values)))
    return changes


def _models() -> dict[str, type[Model]]:
    return {label_of(model): model for model in recorded_models() if not model._meta.proxy}
