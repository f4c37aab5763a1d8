"""Outside the demo, staff do nothing without a second factor, nor in a session that is older than theirs."""

from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect

from curves.models import User
from portal.accounts.proof import factor_of, proven_factor
from portal.http import Handler, Request
from portal.ui.visits import end_visit

# What enrolment needs, and what takes no right from a session: the API knows only tokens.
OPEN_BEFORE_ENROLMENT = (
    "/accounts/second-factor/",
    "/accounts/reauthenticate/",
    "/accounts/language/",
    "/accounts/logout/",
    "/accounts/password/reset/",
    "/terms/",
    "/health",
    "/api/",
)


class SecondFactorAdapter(DefaultMFAAdapter):
    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        return not needs_second_factor(authenticator.user)


def needs_second_factor(person: User) -> bool:
    return person.is_staff and not settings.IS_DEMO


def require_second_factor(get_response: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        if not needs_second_factor(request.user):
            return get_response(request)
        factor = factor_of(request.user)
        if factor != proven_factor(request):
            end_visit(request, request.arrived_at)
            logout(request)
            return _send(request, redirect_to_login(request.get_full_path()).url)
        if factor is None and not request.path_info.startswith(OPEN_BEFORE_ENROLMENT):
            return _send(request, reverse("mfa_index"))
        return get_response(request)

    return middleware


def _send(request: Request, address: str) -> HttpResponse:
    return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)
