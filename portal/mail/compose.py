from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation

from curves.models import User


def compose(person: User, name: str, path: str, context: Mapping[str, Any] = {}) -> tuple[str, str]:
    """Subject and body. The first line of `mail/<name>.txt` is the subject, and `url` leads to `path`.

    `mail/base.txt` puts the subject on one line, whatever typed text it quotes.
    """
    values = {"person": person, "site_url": settings.SITE_URL, "url": settings.SITE_URL + path, **context}
    with translation.override(language_of(person)):
        subject, _, body = render_to_string(f"mail/{name}.txt", values).strip().partition("\n")
    return " ".join(subject.split()), body.strip() + "\n"


def language_of(person: User) -> str | None:
    return person.language or (person.member.language if person.member else translation.get_language())
