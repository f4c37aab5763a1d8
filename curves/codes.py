"""Authorisations, and the personal codes that confirm a curve.

Staff issue a code without seeing it: it is drawn when its owner collects it, and shown that once. Eight digits
would not survive an offline search however slow the hash, so the hash is keyed with the site's secret, and guessing
online is stopped by a lock.
"""

import secrets
from datetime import datetime

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from curves.models import Authorisation, User
from curves.refusals import Refusal

CODE_DIGITS = 8
MAX_ATTEMPTS = 5
CodeState = Authorisation.CodeState
NOT_AUTHORISED = gettext_lazy("You are not authorised to change curves. Your company can authorise you in writing.")


def authorisation_of(person: User) -> Authorisation | None:
    return _standing(person).first() if person.member_id else None


def require_authorised(person: User, member_id: int) -> Authorisation:
    if person.member_id != member_id or (authorisation := authorisation_of(person)) is None:
        raise Refusal(NOT_AUTHORISED)
    return authorisation


def authorise(person: User, now: datetime) -> Authorisation:
    if person.member is None:
        raise Refusal(_("%(person)s belongs to no member. Choose their member first.") % {"person": person})
    return person.authorisations.get_or_create(member=person.member, revoked_at=None, defaults={"granted_at": now})[0]


def revoke(person: User, now: datetime) -> None:
    person.authorisations.filter(revoked_at=None).update(revoked_at=now, code_state=CodeState.NONE, code_hash="")


def issue_code(person: User) -> None:
    """Void the person's code, if any, and let them collect a new one."""
    if not _standing(person).update(code_state=CodeState.WAITING, code_hash="", wrong_attempts=0):
        raise Refusal(_("%(person)s is not authorised to change curves. Authorise them first.") % {"person": person})


def void_code(person: User) -> None:
    """The authorisation stands, but confirms nothing until staff issue another code."""
    person.authorisations.filter(revoked_at=None).update(code_state=CodeState.NONE, code_hash="")


def collect_code(person: User) -> str:
    code = f"{secrets.randbelow(10**CODE_DIGITS):0{CODE_DIGITS}}"
    waiting = _standing(person).filter(code_state=CodeState.WAITING)
    if not waiting.update(code_state=CodeState.ACTIVE, code_hash=_hashed(code, secrets.token_hex(8))):
        raise Refusal(_("No code is waiting for you. Ask the supplier for a new one."))
    return code


@transaction.atomic
def objection_to_code(person: User, code: str) -> str | None:
    """Why this code confirms nothing, or None if it is right. Call it outside a transaction that may roll back."""
    authorisation = _standing(person).select_for_update(of=["self"]).first()
    if authorisation is None:
        return str(NOT_AUTHORISED)
    if authorisation.code_state == CodeState.WAITING:
        return _("Your personal code is waiting for you. Collect it first.")
    if authorisation.code_state == CodeState.NONE:
        return _("You have no personal code yet. Ask the supplier for one.")
    if authorisation.code_state == CodeState.ACTIVE:
        if not (typed := "".join(code.split())):
            return _("Type your personal code.")
        right = _matches(typed, authorisation.code_hash)
        authorisation.wrong_attempts = 0 if right else authorisation.wrong_attempts + 1
        left = MAX_ATTEMPTS - authorisation.wrong_attempts
        authorisation.code_state = CodeState.ACTIVE if left else CodeState.LOCKED
        authorisation.save(update_fields=["wrong_attempts", "code_state"])
        if right:
            return None
        if left:
            return ngettext(
                "The personal code is wrong. %(left)s attempt is left before it locks.",
                "The personal code is wrong. %(left)s attempts are left before it locks.",
                left,
            ) % {"left": left}
    return _("Your personal code is locked after too many wrong attempts. Ask the supplier for a new one.")


def _standing(person: User) -> QuerySet[Authorisation]:
    return Authorisation.objects.filter(
        person=person.pk, member=person.member_id, revoked_at=None, person__is_active=True
    )


def _hashed(code: str, salt: str, secret: str | None = None) -> str:
    return f"{salt}${salted_hmac(f'personal-code-{salt}', code, secret, algorithm='sha256').hexdigest()}"


def _matches(code: str, stored: str) -> bool:
    salt = stored.partition("$")[0]
    keys = [settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS]
    return any(constant_time_compare(_hashed(code, salt, key), stored) for key in keys)
