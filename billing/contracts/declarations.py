"""Entering a member's declarations of intent, or choosing to bill it with VAT."""

from datetime import date, datetime
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from billing.models import Declaration
from billing.models.declarations import in_force
from billing.rules.terms import Terms
from curves.models import Member
from curves.refusals import Refusal
from curves.rules.clock import DAY, local_date


def enter_declaration(
    member: Member, year: int, protocol: str, declared_date: date, ceiling_eur: Decimal | None = None
) -> Declaration:
    """It takes over from whatever was entered for that year before."""
    declaration = Declaration(
        member=member, year=year, protocol=protocol, declared_date=declared_date, ceiling_eur=ceiling_eur
    )
    try:
        declaration.full_clean()
    except ValidationError as invalid:
        raise Refusal(*invalid.messages) from None
    declaration.save()
    return declaration


@transaction.atomic
def choose_vat(member: Member, now: datetime) -> Declaration:
    """For the rest of this year, or until another declaration is entered."""
    today = local_date(now)
    present = in_force(list(Declaration.objects.filter(member=member).select_for_update()), today)
    if present and not present.protocol:
        raise Refusal(_("%(member)s is already billed with VAT.") % {"member": member})
    return Declaration.objects.create(member=member, year=today.year, declared_date=today)


def follow_terms(member_id: int, since: date, before: Terms | None, after: Terms) -> None:
    """A declaration among a contract's terms is the member's, for its date's year. Taking it out of them ends it."""
    old = (before.intent_protocol, before.intent_date) if before else ("", None)
    protocol, day = after.intent_protocol, after.intent_date
    if old == (protocol, day):
        return
    own, is_new = Declaration.objects.filter(member=member_id), False
    if protocol and day and not own.filter(protocol=protocol, declared_date=day).exists():
        dated = {"year": day.year, "declared_date": day}
        _row, is_new = own.update_or_create(member_id=member_id, protocol=protocol, defaults=dated)
    # Putting it back on the day that it was taken out undoes its end.
    for declaration in own.filter(protocol=protocol, last_date=since - DAY) if protocol else ():
        declaration.last_date = None
        declaration.save()
    # A new one takes over by itself, from its own date.
    if old[0] not in ("", protocol) and not is_new:
        for declaration in own.filter(protocol=old[0], last_date=None):
            declaration.last_date = since - DAY
            declaration.save()
