"""A page is stale once anything that it is about has changed since it was filled."""

from collections.abc import Collection, Sequence

from django.db.models import Model
from django.utils.translation import gettext as _

from curves import wording
from curves.refusals import Refusal
from portal.actions.tickets import renew_ticket, ticket_sent
from portal.audit.scope import history_of, label_of
from portal.http import Request
from portal.models import AuditEntry

Subject = Model | type[Model]
"""An object with its parts, or a whole table."""


class Stale(Refusal):
    pass


def refuse_if_stale(request: Request, subjects: Sequence[Subject], own_entry_ids: Collection[int] = ()) -> None:
    if not subjects or (ticket := ticket_sent(request)) is None:
        return
    since = AuditEntry.objects.filter(pk__gt=ticket.last_entry_id).exclude(pk__in=own_entry_ids)
    objects = since.filter(history__in=[history_of(each) for each in subjects if isinstance(each, Model)])
    tables = since.filter(model__in=[label_of(each) for each in subjects if not isinstance(each, Model)])
    if entry := (objects | tables).first():
        renew_ticket(request)
        cause = _(
            "“%(name)s” was changed on %(moment)s, after you opened this page. Nothing was stored. Check how things"
            " stand now, and send it again if you still want it."
        )
        raise Stale(cause % {"name": entry.object_name, "moment": wording.moment(entry.recorded_at)})
