"""What staff decide about a month's drafts. Nothing here issues: it stores the request to."""

from datetime import date, datetime

from django.db import transaction
from django.db.models import Count, Exists, OuterRef, QuerySet, Sum
from django.utils.translation import gettext as _

from billing.documents.issue import ready_drafts
from billing.models import Approval, Closing, Contract, Supplier
from billing.models.documents import DocumentQuerySet
from billing.settlement.settle import lock_contracts
from curves.models import Member, User
from curves.refusals import Refusal
from curves.rules.clock import Period

State = Closing.State


def drafts_of(month: date) -> DocumentQuerySet:
    return ready_drafts(Period.month_of(month).last_day).filter(month=month)


def closing_of_row() -> QuerySet[Closing]:
    """A subquery for anything that has a member and a month."""
    return Closing.objects.filter(member=OuterRef("member"), month=OuterRef("month"))


def not_left_out(drafts: DocumentQuerySet) -> DocumentQuerySet:
    return drafts.exclude(Exists(closing_of_row().filter(state=State.LEFT_OUT)))


def fingerprint(drafts: DocumentQuerySet) -> str:
    """A draft that changes comes back under a higher id, so this changes with it."""
    return "{count}-{ids}".format(**drafts.aggregate(count=Count("pk"), ids=Sum("pk", default=0)))


@transaction.atomic
def approve(
    month: date, seen: str, person: User, now: datetime, *, member: Member | None = None, seen_included: bool = False
) -> int:
    """Approve one member's drafts, or those of all who were not left out, and say how many.

    `seen` is the fingerprint of the month's drafts as the person saw them. `seen_included` says that the member was
    not left out then.
    """
    drafts = drafts_of(month).filter(member=member) if member else not_left_out(drafts_of(month))
    lock_contracts(Contract.objects.filter(pk__in=drafts.values("contract")))
    # With what the audit trail reads of each, which it would otherwise fetch one at a time.
    waiting = list(drafts.filter(approval=None).only("member", "kind", "year", "sequence"))
    if seen != fingerprint(drafts_of(month)):
        raise Refusal(_("The drafts changed after you opened this page. Look them over, then approve again."))
    if member and seen_included and Closing.objects.filter(member=member, month=month, state=State.LEFT_OUT).exists():
        cause = _("%(member)s was left out after you opened this page. Approve it again if you still want to.")
        raise Refusal(cause % {"member": member})
    if not waiting:
        raise Refusal(_("No draft is waiting for approval."))
    Approval.objects.bulk_create(Approval(document=draft, approved_by=person, approved_at=now) for draft in waiting)
    Closing.objects.bulk_create(
        (Closing(member_id=pk, month=month, state=State.APPROVED) for pk in {draft.member_id for draft in waiting}),
        update_conflicts=True,
        unique_fields=["member", "month"],
        update_fields=["state"],
    )
    return len(waiting)


@transaction.atomic
def leave_out(member: Member, month: date) -> None:
    """Until it is approved by name, nothing issues this member's month: not even the schedule."""
    drafts = drafts_of(month).filter(member=member)
    lock_contracts(Contract.objects.filter(pk__in=drafts.values("contract")))
    if not drafts.exists():
        raise Refusal(_("%(member)s has no draft left in this month.") % {"member": member})
    Approval.objects.filter(document__in=drafts).delete()
    Closing.objects.update_or_create(member=member, month=month, defaults={"state": State.LEFT_OUT})


def approved_drafts(month: date) -> DocumentQuerySet:
    """Those that nobody has asked to issue yet."""
    return drafts_of(month).exclude(approval=None).exclude(Exists(closing_of_row().filter(state=State.QUEUED)))


def request_issue(month: date, seen: str = "") -> int:
    """Queue the members whose drafts are all approved, and say how many.

    `seen` is the fingerprint of the approved drafts as the person saw them, if they were shown any.
    """
    if seen and seen != fingerprint(approved_drafts(month)):
        raise Refusal(_("The approved drafts changed after you opened this page. Look them over, then issue again."))
    if not Supplier.objects.exists():
        raise Refusal(_("Documents need the supplier's details. Enter them first."))
    drafts = drafts_of(month)
    approved = Closing.objects.filter(
        month=month, state__in=[State.APPROVED, State.FAILED], member__in=drafts.values("member")
    ).exclude(member__in=drafts.filter(approval=None).values("member"))
    if not (count := approved.update(state=State.QUEUED)):
        raise Refusal(_("No approved draft is waiting. Approve the drafts first."))
    return count
