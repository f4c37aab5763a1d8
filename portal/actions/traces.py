"""Finding out what a use case did from the traces that it leaves: audit entries, mail and points' revisions."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from billing.models import Contract, Document
from billing.settlement.settle import last_ended_day
from curves.models import SupplyPoint
from portal.actions.effects import Effect, ObjectChange
from portal.audit.entries import noting_entries
from portal.audit.reading import kinds_open_to
from portal.audit.wording import changes_in_words, kind_name
from portal.http import Request
from portal.mail.outbox import noting_recipients
from portal.models import AuditEntry

MOST_OBJECTS_SHOWN = 30

_States = dict[int, tuple[int, str]]


@dataclass
class Traces:
    request: Request
    points_before: _States
    entries: list[AuditEntry]
    recipients: list[str]

    @cached_property
    def point_ids(self) -> list[int]:
        return sorted(pk for pk, state in _point_states().items() if self.points_before.get(pk, state) != state)

    def contract_ids(self) -> list[int]:
        """Those that the next settlement would work out again, and any that were deleted."""
        reached = Contract.objects.filter(point__in=self.point_ids).values_list("pk", flat=True)
        return sorted({*reached, *(int(each.object_id) for each in self.entries if each.model == "billing.contract")})

    def footprint(self) -> str:
        """Of what the action started from. With the same form, that decides all that it does."""
        # New rows get other ids each time, and stamps of the clock other values.
        new = {(each.model, each.object_id) for each in self.entries if each.action == AuditEntry.Action.CREATED}
        touched = [
            each.model
            if (each.model, each.object_id) in new
            else (each.model, each.object_id, sorted((name, old) for name, (old, _new) in each.changes.items()))
            for each in self.entries
        ]
        points = [(pk, self.points_before[pk]) for pk in self.point_ids]
        issued_count = Document.objects.issued().filter(contract__point__in=self.point_ids).count()
        facts = sorted(map(repr, touched)), points, issued_count, last_ended_day(self.request.arrived_at)
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    def describe(self, effect: Effect) -> None:
        """Each person sees only the changes that the trail would show them, and a member's people only their own."""
        person = self.request.user
        kinds = kinds_open_to(person) if person.is_staff else []
        shown = [
            each
            for each in self.entries
            if each.model in kinds or (not person.is_staff and each.member_id == person.member_id)
        ]
        shown = [each for each in shown if each.model not in effect.told_in_notes]
        effect.objects = [
            ObjectChange(
                kind=kind_name(each.model),
                name=each.object_name,
                what="" if each.action == AuditEntry.Action.CHANGED else str(each.get_action_display()),
                fields=changes_in_words(each),
            )
            for each in shown[:MOST_OBJECTS_SHOWN]
        ]
        effect.more_objects = len(shown) - len(effect.objects)
        effect.has_reason = not person.is_staff or any(each.reason for each in self.entries)
        effect.deletes = any(each.action == AuditEntry.Action.DELETED for each in self.entries)
        effect.mailed = list(dict.fromkeys(self.recipients))
        effect.waiting_ids, effect.footprint = self.contract_ids(), self.footprint()


@contextmanager
def tracing(request: Request) -> Iterator[Traces]:
    with noting_entries() as entries, noting_recipients() as recipients:
        yield Traces(request, _point_states(), entries, recipients)


def _point_states() -> _States:
    rows = SupplyPoint.objects.order_by().values_list("pk", "revision", "member__group")
    return {pk: (revision, group) for pk, revision, group in rows}
