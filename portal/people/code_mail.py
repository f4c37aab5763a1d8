from django.urls import reverse
from django.utils import timezone

from curves.models import User
from portal.mail.outbox import post


def announce_code(person: User) -> None:
    """Say that a personal code awaits. The code itself is never mailed."""
    now, context = timezone.now(), {"reset_path": reverse("account_reset_password")}
    post(person, "code_waiting", reverse("personal_code"), now, about=now.isoformat(), context=context)
