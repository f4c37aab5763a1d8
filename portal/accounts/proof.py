"""A session remembers which second factor it was opened with."""

from typing import Any

from allauth.mfa.models import Authenticator
from allauth.mfa.signals import authenticator_added
from django.contrib.auth import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest

from curves.models import User

SESSION_KEY = "second_factor"


@receiver([user_logged_in, authenticator_added])
def note_factor(request: HttpRequest, user: User, **_signal: Any) -> None:
    """Every sign-in is allauth's, which asks for a code if there is a factor. Enrolling takes one too."""
    request.session[SESSION_KEY] = factor_of(user)


def proven_factor(request: HttpRequest) -> int | None:
    factor: int | None = request.session.get(SESSION_KEY)
    return factor


def factor_of(person: User) -> int | None:
    apps = Authenticator.objects.filter(user=person, type=Authenticator.Type.TOTP)
    factor: int | None = apps.values_list("pk", flat=True).first()
    return factor
