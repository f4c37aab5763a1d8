"""Asking, quoting, and the ways in which a request ends. Each tells the other side by mail."""

import secrets
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.models import Contract
from curves.actions import Action, recorded_as
from curves.codes import authorisation_of
from curves.models import SupplyPoint, User
from curves.refusals import Refusal
from curves.rules.clock import local_date
from portal.mail.outbox import post
from portal.models import MemberRequest
from portal.people.attachments import content_type_of, store_attachment
from portal.requests.base import Details, Kind, QuotedKind
from portal.requests.fixed_price import outdated_outcomes
from portal.requests.kinds import KINDS

Status = MemberRequest.Status
READING = "portal.view_memberrequest"


def may_ask(person: User, kind: Kind) -> bool:
    """Also who may withdraw."""
    return not kind.only_authorised or authorisation_of(person) is not None


def may_answer(person: User, asked: MemberRequest) -> bool:
    """Whoever could enter by hand what it asks for, so each kind goes to the staff role that it concerns."""
    return person.has_perms([READING, KINDS[asked.kind].permission])


@transaction.atomic
def ask(
    kind: Kind,
    point: SupplyPoint,
    details: Details,
    message: str,
    uploads: Sequence[UploadedFile] = (),
    *,
    by: User,
    now: datetime,
) -> MemberRequest:
    _admit(by, kind, point)
    point.lock()
    if obstacles := kind.obstacles(point, local_date(now)):
        raise Refusal(*obstacles)
    kind.check(point, details, now)
    if any(other.details == details for other in MemberRequest.objects.waiting().filter(point=point, kind=kind.name)):
        raise Refusal(_("The same request is already waiting. Withdraw it first if you want to change it."))
    # Files are not rolled back, so all are checked before one is stored.
    for upload in uploads:
        content_type_of(upload)
    asked = MemberRequest.objects.create(
        point=point, kind=kind.name, details=details, message=message, asked_by=by, asked_at=now
    )
    asked.attachments.set([store_attachment(upload, point.member, by, now) for upload in uploads])
    _tell_staff(asked, now)
    return asked


@transaction.atomic
@recorded_as(Action.ACCEPT_REQUEST)
def accept(asked: MemberRequest, terms: Mapping[str, Any], *, by: User, now: datetime) -> None:
    kind = KINDS[asked.kind]
    closed = _close(asked, Status.QUOTED if isinstance(kind, QuotedKind) else Status.ACCEPTED, by, now)
    closed.outcome = kind.accept(closed, terms, by, now)
    closed.save(update_fields=["outcome"])
    _tell_member(closed, now)


def is_open_quote(asked: MemberRequest, now: datetime) -> bool:
    kind = KINDS[asked.kind]
    return isinstance(kind, QuotedKind) and asked.is_quoted and now <= kind.open_until(asked)


def status_text(asked: MemberRequest, now: datetime) -> str:
    """A quote expires by the clock alone, so no stored status says that it has."""
    if asked.is_quoted and not is_open_quote(asked, now):
        return pgettext("request", "Quote expired")
    if KINDS[asked.kind].reversal(asked):
        return pgettext("request", "Withdrawn by the supplier")
    return asked.get_status_display()


@transaction.atomic
@recorded_as(Action.ACCEPT_QUOTE)
def accept_quote(asked: MemberRequest, *, by: User, now: datetime) -> None:
    if by.member_id != asked.point.member_id or authorisation_of(by) is None:
        raise Refusal(_("Only people whom your company has authorised can do this."))
    asked.point.lock()
    asked, kind = MemberRequest.objects.get(pk=asked.pk), KINDS[asked.kind]
    if not (isinstance(kind, QuotedKind) and asked.is_quoted):
        raise Refusal(_("This request has no quote to accept."))
    if not is_open_quote(asked, now):
        raise Refusal(_("The quote has expired, and nothing has changed. You can ask for another."))
    asked.outcome = kind.agreed(asked, now)
    kind.take_up(asked)
    asked.status, asked.closed_by, asked.closed_at = Status.ACCEPTED, by, now
    asked.save(update_fields=["status", "outcome", "closed_by", "closed_at"])
    _tell_staff(asked, now)
    _tell_member(asked, now)


@transaction.atomic
def withdraw_quote(asked: MemberRequest, reason: str, *, now: datetime) -> None:
    """The request waits again, so that staff can quote anew or decline it."""
    if not (reason := reason.strip()):
        raise Refusal(_("Give a reason. The member will see it."))
    asked.point.lock()
    stored, reopened = MemberRequest.objects.filter(pk=asked.pk), {"closed_by": None, "closed_at": None}
    with recorded_as(Action.WITHDRAW_QUOTE, reason):
        if not stored.filter(status=Status.QUOTED).update(status=Status.WAITING, outcome={}, answer=reason, **reopened):
            raise Refusal(_("This request has no quote to withdraw. Open it again to see what became of it."))
    _tell_member(stored.get(), now)


@transaction.atomic
def follow_terms(contract: Contract, *, now: datetime) -> None:
    """After staff have changed the terms: the member is told if an accepted fixed price has gone, or is back."""
    for asked, outcome in outdated_outcomes(contract, now):
        asked.outcome = outcome
        asked.save(update_fields=["outcome"])
        _tell_member(asked, now)


@transaction.atomic
def decline(asked: MemberRequest, reason: str, *, by: User, now: datetime) -> None:
    if not reason.strip():
        raise Refusal(_("Give a reason. The member will see it."))
    with recorded_as(Action.DECLINE_REQUEST, reason):
        _tell_member(_close(asked, Status.DECLINED, by, now, reason.strip()), now)


@transaction.atomic
@recorded_as(Action.WITHDRAW_REQUEST)
def withdraw(asked: MemberRequest, *, by: User, now: datetime) -> None:
    _admit(by, KINDS[asked.kind], asked.point)
    _tell_staff(_close(asked, Status.WITHDRAWN, by, now), now)


def _admit(person: User, kind: Kind, point: SupplyPoint) -> None:
    if person.member_id != point.member_id or not may_ask(person, kind):
        raise Refusal(_("Only people whom your company has authorised can do this."))


def _close(asked: MemberRequest, status: str, by: User, now: datetime, answer: str = "") -> MemberRequest:
    """One conditional update, so that of two people who act together only one goes on."""
    stored = MemberRequest.objects.filter(pk=asked.pk)
    if not stored.waiting().update(status=status, closed_by=by, closed_at=now, answer=answer):
        raise Refusal(_("This request is no longer waiting. Open it again to see what became of it."))
    return stored.get()


def _tell_staff(asked: MemberRequest, now: datetime) -> None:
    staff = [person for person in User.objects.filter(is_staff=True, is_active=True) if may_answer(person, asked)]
    _tell(staff, asked, reverse("admin:portal_memberrequest_change", args=[asked.pk]), now)


def _tell_member(asked: MemberRequest, now: datetime) -> None:
    """Whoever asked and, about a quote, all who could accept it."""
    has_quote = isinstance(KINDS[asked.kind], QuotedKind) and (bool(asked.outcome) or asked.is_waiting)
    people = [
        person
        for person in asked.point.member.people.all()
        if person == asked.asked_by or (has_quote and authorisation_of(person))
    ]
    _tell(people, asked, reverse("member_request", args=[asked.pk]), now)


def _tell(people: Iterable[User], asked: MemberRequest, path: str, now: datetime) -> None:
    kind = KINDS[asked.kind]
    # The template calls the summary, so that it comes in each reader's language.
    context = {"asked": asked, "kind": kind, "summary": partial(kind.summary, asked)}
    # A request can be quoted more than once, and each time is news.
    about = f"{asked.pk}:{asked.status}:{secrets.token_hex(4)}"
    for person in people:
        post(person, "request", path, now, about=about, context=context)
