"""Mail about a person's account. Links come from the configured address, never from a request's host."""

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation

from curves.models import User


def announce_code(person: User) -> None:
    """Say that a personal code awaits. The code itself is never mailed."""
    send_to(person, "code_waiting", reverse("personal_code"))


def send_to(person: User, name: str, path: str) -> None:
    """The first line of the template `mail/<name>.txt` is the subject."""
    context = {
        "person": person,
        "url": settings.SITE_URL + path,
        "reset_url": settings.SITE_URL + reverse("account_reset_password"),
    }
    with translation.override(_language_of(person)):
        subject, _, body = render_to_string(f"mail/{name}.txt", context).strip().partition("\n")
    send_mail(subject, body.strip() + "\n", None, [person.email])


def _language_of(person: User) -> str | None:
    return person.language or (person.member.language if person.member else translation.get_language())
