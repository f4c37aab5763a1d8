"""The trail as a member of staff may read it."""

from django.db.models import QuerySet

from curves.models import User
from portal.audit.scope import VIEWED_AS, models_by_label
from portal.models import AuditEntry


def kinds_open_to(person: User) -> list[str]:
    return [
        label
        for label in models_by_label()
        if any(person.has_perm(VIEWED_AS.get(label, label).replace(".", f".{right}_")) for right in ("view", "change"))
    ]


def entries_open_to(person: User) -> QuerySet[AuditEntry]:
    entries = AuditEntry.objects.all()
    return entries if person.is_superuser else entries.filter(model__in=kinds_open_to(person))
