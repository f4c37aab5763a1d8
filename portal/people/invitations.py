"""Bringing a person in. They choose their own password, through a link that nobody else sees."""

from datetime import datetime

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from curves.models import Member, User
from curves.refusals import Refusal
from portal.mail.outbox import post
from portal.people.mail import send_directly


@transaction.atomic
def invite(member: Member, email: str, name: str, *, by: User, now: datetime, is_manager: bool = False) -> User:
    """A colleague who was removed comes back under the same account, with none of their former rights."""
    email = email.strip().lower()
    removed = member.people.filter(email__iexact=email, is_active=False, is_staff=False, is_superuser=False)
    person = removed.first() or User(member=member, email=email, joined_at=now)
    person.name, person.is_active = " ".join(name.split()), True
    person.is_manager, person.is_officer = is_manager, False
    person.set_unusable_password()
    try:
        person.clean_fields()
        person.save()
    except ValidationError as error:
        raise Refusal(*error.messages) from None
    except IntegrityError:
        raise Refusal(
            _("%(email)s cannot be invited: it is in use. Give another address.") % {"email": email}
        ) from None
    send_invitation(person, by=by, now=now)
    return person


def send_invitation(person: User, *, by: User, now: datetime) -> None:
    if person.has_usable_password():
        raise Refusal(
            _("%(person)s already has a password, and can reset it from the sign-in page.") % {"person": person}
        )
    transaction.on_commit(lambda: _send(person, by, now))


def _send(person: User, by: User, now: datetime) -> None:
    key = {"uidb36": user_pk_to_url_str(person), "key": default_token_generator.make_token(person)}
    link, reset_path = reverse("account_reset_password_from_key", kwargs=key), reverse("account_reset_password")
    context = {"by": by, "reset_path": reset_path}
    if not send_directly(person, person.email, "invitation", link, context | {"has_link": True}):
        # The outbox keeps trying, with a version that holds no secret.
        post(person, "invitation", reset_path, now, about=now.isoformat(), context=context)
