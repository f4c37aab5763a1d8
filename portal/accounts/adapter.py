"""How django-allauth behaves here: staff make the accounts, and mail is in its reader's language."""

from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from django.contrib import messages
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from curves.models import User
from portal.people.mail import send_directly


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("home")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth counts by Host header too, so each port written in it would give five more guesses."""
        return str(credentials.get("email", credentials.get("username", ""))).lower()

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        """Not through the outbox, which would keep a link that opens the account."""
        if not send_directly(user, user.email, "password_reset", urlsplit(context["password_reset_url"]).path, {}):
            messages.error(self.request, _("Mail cannot be sent at the moment. Try again in a few minutes."))
