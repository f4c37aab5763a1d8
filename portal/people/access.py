"""A member asks for authorisations and codes, and staff answer. Taking a right away needs nobody's approval."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from allauth.account.models import EmailAddress
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Max, Q, QuerySet, Subquery
from django.urls import reverse
from django.utils.translation import gettext as _

from curves import codes
from curves.actions import Action, recorded_as
from curves.models import Member, User
from curves.refusals import Refusal
from curves.rules.clock import local_date
from portal.audit.scope import history_of
from portal.mail.outbox import post
from portal.models import AccessRequest, AuditEntry, CalendarFeed
from portal.people.attachments import store_attachment
from portal.people.code_mail import announce_code
from portal.people.mail import send_directly

Kind, Status = AccessRequest.Kind, AccessRequest.Status


def waiting_for(person: User) -> QuerySet[AccessRequest]:
    return AccessRequest.objects.waiting().filter(person=person)


@transaction.atomic
def ask_authorisation(person: User, letter: UploadedFile, *, by: User, now: datetime) -> AccessRequest:
    member = _lock_member_of(person)
    if codes.authorisation_of(person):
        raise Refusal(_("%(person)s is already authorised.") % {"person": person})
    _refuse_second_request(person)
    return _ask(Kind.AUTHORISATION, person, member, by, now, letter=store_attachment(letter, member, by, now))


@transaction.atomic
def ask_new_code(person: User, now: datetime) -> AccessRequest:
    """The old code is void at once, since someone else may have it."""
    member = _lock_member_of(person)
    if codes.authorisation_of(person) is None:
        raise Refusal(_("You are not authorised to change curves. Your company can authorise you in writing."))
    _refuse_second_request(person)
    codes.void_code(person)
    return _ask(Kind.CODE, person, member, person, now)


@transaction.atomic
@recorded_as(Action.ACCEPT_REQUEST)
def approve(asked: AccessRequest, *, by: User, now: datetime) -> None:
    _answer(asked, Status.APPROVED, by, now)
    if asked.kind == Kind.AUTHORISATION:
        codes.authorise(asked.person, now)
    issue_code(asked.person, by=by, now=now)
    if asked.asked_by != asked.person:
        _tell([asked.asked_by], "access_answered", reverse("people"), asked, now)


@transaction.atomic
def decline(asked: AccessRequest, reason: str, *, by: User, now: datetime) -> None:
    if not reason.strip():
        raise Refusal(_("Say why the request is declined."))
    with recorded_as(Action.DECLINE_REQUEST, reason):
        _answer(asked, Status.DECLINED, by, now, reason)
    _tell({asked.asked_by, asked.person}, "access_answered", reverse("people"), asked, now)


@transaction.atomic
@recorded_as(Action.WITHDRAW_REQUEST)
def withdraw_request(person: User, *, by: User, now: datetime) -> None:
    """Unlike `revoke`, it leaves alone whatever staff have granted meanwhile."""
    if not _withdraw(person, by, now):
        raise Refusal(_("This request is no longer waiting: it was answered or withdrawn."))


@transaction.atomic
@recorded_as(Action.ISSUE_CODE)
def issue_code(person: User, *, by: User, now: datetime) -> None:
    """This also answers whatever the person was waiting for."""
    if by != person and _has_readdressed(by, person):
        raise Refusal(
            _("You changed the address of %(person)s, so someone else on the staff must issue the code.")
            % {"person": person}
        )
    codes.issue_code(person)
    waiting_for(person).update(status=Status.APPROVED, closed_by=by, closed_at=now)
    announce_code(person)


@transaction.atomic
@recorded_as(Action.REVOKE_ACCESS)
def revoke(person: User, *, by: User, now: datetime) -> None:
    """End the authorisation or its request. Whoever was switched off or moved loses, for good, what they held."""
    # In this order, an approval that is under way finishes first and is then revoked.
    _withdraw(person, by, now)
    was_authorised = codes.authorisation_of(person) is not None
    codes.revoke(person, now)
    person.tokens.filter(revoked_at=None).exclude(member=person.member_id).update(revoked_at=now)
    if not person.is_active:
        _void_credentials(person, now)
    if was_authorised:
        post(person, "authorisation_revoked", reverse("people"), now, about=now.isoformat(), context={"by": by})


@transaction.atomic
@recorded_as(Action.REMOVE_PERSON)
def remove(person: User, *, by: User, now: datetime) -> None:
    """The account stays, because curves and records name it."""
    _refuse_if_only_manager(person)
    person.is_active = person.is_manager = False
    person.save(update_fields=["is_active", "is_manager"])
    revoke(person, by=by, now=now)


@transaction.atomic
def save_person(person: User, *, by: User, now: datetime) -> None:
    """Store what staff edited. A manager is one only for the member that chose them, and only until they leave."""
    before = User.objects.get(pk=person.pk)
    leaves = person.member_id != before.member_id or (before.is_active and not person.is_active)
    if before.is_manager and (leaves or not person.is_manager):
        if before.member and not _is_last_of_former_member(before, before.member, now):
            _refuse_if_only_manager(before)
        person.is_manager = False
    person.save()
    if leaves:
        revoke(person, by=by, now=now)
    if person.email != before.email.lower():
        guard_changed_address(person, before.email.lower(), by=by, now=now)
    # allauth would go on accepting the old address.
    EmailAddress.objects.filter(user=person).exclude(email=person.email).delete()


@transaction.atomic
def guard_changed_address(person: User, old_email: str, *, by: User, now: datetime) -> None:
    """Whoever reads the new address can sign in as the person: leave no code there, and let the member know."""
    _withdraw(person, by, now)
    codes.void_code(person)
    if person != by:
        # Or the address could be changed back, with a password chosen meanwhile.
        _void_credentials(person, now)
    context, path = {"subject": person, "old_email": old_email}, reverse("people")
    transaction.on_commit(lambda: send_directly(person, old_email, "email_changed", path, context))
    for manager in _managers(person.member).exclude(pk=person.pk) if person.member else []:
        post(manager, "email_changed", path, now, about=f"{person.pk}:{now.isoformat()}", context=context)


def _void_credentials(person: User, now: datetime) -> None:
    # Sessions and reset links are signed with the password: they stay dead even if the person comes back.
    person.set_unusable_password()
    person.save(update_fields=["password"])
    person.tokens.filter(revoked_at=None).update(revoked_at=now)
    CalendarFeed.objects.filter(person=person).delete()


def _has_readdressed(staff: User, person: User) -> bool:
    """Whether they chose the present address of someone who had already been authorised, and so may be reading it."""
    first_granted_at = person.authorisations.order_by("granted_at").values("granted_at")[:1]
    changes = AuditEntry.objects.filter(
        history=history_of(person),
        action=AuditEntry.Action.CHANGED,
        changes__has_key="email",
        recorded_at__gte=Subquery(first_granted_at),
    )
    return changes.values_list("actor", flat=True).first() == staff.pk


def _lock_member_of(person: User) -> Member:
    """One change to a member's people at a time, so that two managers cannot remove each other."""
    if (member := Member.objects.select_for_update(no_key=True).filter(pk=person.member_id or 0).first()) is None:
        raise Refusal(_("%(person)s belongs to no member. Choose their member first.") % {"person": person})
    return member


def _managers(member: Member) -> QuerySet[User]:
    return member.people.filter(is_manager=True, is_active=True)


def _refuse_if_only_manager(person: User) -> None:
    if list(_managers(_lock_member_of(person))) == [person]:
        raise Refusal(_("%(person)s is the only manager. Invite another manager first.") % {"person": person})


def _is_last_of_former_member(person: User, member: Member, now: datetime) -> bool:
    """A member whose contracts have ended needs no manager once nobody else can sign in."""
    last_date = member.points.aggregate(last=Max("supplies__last_date"))["last"]
    others = member.people.filter(is_active=True).exclude(pk=person.pk)
    return last_date is not None and last_date < local_date(now) and not others.exists()


def _refuse_second_request(person: User) -> None:
    if waiting_for(person).exists():
        raise Refusal(_("A request for %(person)s is already waiting for the supplier.") % {"person": person})


def _ask(kind: str, person: User, member: Member, by: User, now: datetime, **fields: Any) -> AccessRequest:
    asked = person.access_requests.create(kind=kind, member=member, asked_by=by, asked_at=now, **fields)
    right = "add_authorisation"
    may_answer = Q(is_superuser=True) | Q(groups__permissions__codename=right) | Q(user_permissions__codename=right)
    staff = User.objects.filter(may_answer, is_staff=True).distinct()
    _tell(staff, "access_asked", reverse("admin:portal_accessrequest_change", args=[asked.pk]), asked, now)
    return asked


def _answer(asked: AccessRequest, status: str, by: User, now: datetime, reason: str = "") -> None:
    waiting = AccessRequest.objects.waiting().filter(pk=asked.pk)
    if not waiting.update(status=status, closed_by=by, closed_at=now, reason=reason):
        raise Refusal(_("This request is no longer waiting: it was answered or withdrawn."))
    asked.refresh_from_db()


def _withdraw(person: User, by: User, now: datetime) -> int:
    return waiting_for(person).update(status=Status.WITHDRAWN, closed_by=by, closed_at=now)


def _tell(people: Iterable[User], name: str, path: str, asked: AccessRequest, now: datetime) -> None:
    for person in people:
        post(person, name, path, now, about=str(asked.pk), context={"asked": asked})
