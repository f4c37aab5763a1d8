"""Recording, refunding and reversing."""

from collections.abc import Iterable
from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from billing.accounts.ledger import ledger_of
from billing.accounts.references import NamedDocuments
from billing.models import Payment
from curves import wording
from curves.actions import Action, recorded_as
from curves.models import Member, User
from curves.refusals import Refusal
from curves.rules.clock import local_date

MOST_CENTS = 10**11
LONGEST_REFERENCE = 500


@transaction.atomic
def record_payment(
    member: Member, paid_date: date, amount_cents: int, reference: str = "", *, by: User, now: datetime
) -> Payment:
    """It pays first the statement of the document that its reference names."""
    check_payment(paid_date, amount_cents, reference, local_date(now))
    named = NamedDocuments([reference]).named_in(reference)
    if foreign := [document for document in named if document.member_id != member.pk]:
        cause = _("Document %(number)s is another member's. Check the member and the reference.")
        raise Refusal(cause % {"number": foreign[0].number})
    lock_accounts([member.pk])
    return _store(member, paid_date, amount_cents, reference, named[0].statement_id if named else None, by, now)


@transaction.atomic
def record_refund(
    member: Member, paid_date: date, amount_cents: int, reference: str = "", *, by: User, now: datetime
) -> Payment:
    check_payment(paid_date, amount_cents, reference, local_date(now))
    lock_accounts([member.pk])
    if amount_cents > (credit_cents := ledger_of(member.pk, local_date(now)).credit_cents):
        cause = _("A refund cannot exceed the member's credit, which is %(amount)s.")
        raise Refusal(cause % {"amount": wording.euros(credit_cents)})
    return _store(member, paid_date, -amount_cents, reference, None, by, now)


@transaction.atomic
def reverse_payment(payment: Payment, reason: str, *, by: User, now: datetime) -> None:
    if not reason.strip():
        raise Refusal(_("Say why the payment is reversed."))
    lock_accounts([payment.member_id])
    standing = Payment.objects.standing().filter(pk=payment.pk)
    with recorded_as(Action.REVERSE_PAYMENT, reason):
        if not standing.update(reversed_at=now, reversed_by=by, reversal_reason=reason.strip()):
            raise Refusal(_("This payment has already been reversed."))


def check_payment(paid_date: date, amount_cents: int, reference: str, today: date) -> None:
    causes = []
    if amount_cents <= 0:
        causes.append(_("The amount must be above zero. Refunds have a page of their own."))
    if amount_cents >= MOST_CENTS:
        causes.append(_("The amount is too large. Check it."))
    if paid_date > today:
        causes.append(_("%(day)s is in the future. Record money once it has moved.") % {"day": wording.day(paid_date)})
    if len(reference) > LONGEST_REFERENCE:
        causes.append(_("Shorten the reference to %(count)s characters.") % {"count": LONGEST_REFERENCE})
    if causes:
        raise Refusal(*causes)


def lock_accounts(member_ids: Iterable[int]) -> None:
    """Until the transaction ends, so that two people cannot record the same money at once."""
    list(Member.objects.filter(pk__in=set(member_ids)).order_by("pk").select_for_update(no_key=True).values_list("pk"))


def _store(
    member: Member, paid_date: date, cents: int, reference: str, statement_id: int | None, by: User, now: datetime
) -> Payment:
    same = {"member": member, "paid_date": paid_date, "amount_cents": cents, "reference": reference}
    if Payment.objects.standing().filter(**same).exists():
        raise Refusal(_("This is already on record. If there really were two, give this one another reference."))
    return Payment.objects.create(**same, statement_id=statement_id, recorded_by=by, recorded_at=now)
