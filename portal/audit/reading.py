"""The trail as a member of staff may read it."""

from typing import Any

from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast

from curves.models import User
from portal.audit.scope import VIEWED_AS, label_of, models_by_label
from portal.models import AuditEntry, MemberRequest
from portal.models.papers import attachments_closed_to


def kinds_open_to(person: User) -> list[str]:
    return [
        label
        for label in models_by_label()
        if any(person.has_perm(VIEWED_AS.get(label, label).replace(".", f".{right}_")) for right in ("view", "change"))
    ]


def entries_open_to(person: User) -> QuerySet[AuditEntry]:
    if person.is_superuser:
        return AuditEntry.objects.all()
    return (
        AuditEntry.objects.filter(model__in=kinds_open_to(person))
        .exclude(_about(MemberRequest.objects.closed_to(person)))
        .exclude(_about(attachments_closed_to(person)))
    )


def _about(rows: QuerySet[Any]) -> Q:
    return Q(model=label_of(rows.model), object_id__in=rows.values(text=Cast("pk", TextField())))
