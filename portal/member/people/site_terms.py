"""A member's person accepts the site terms in force before anything else."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods
from django_htmx.http import HttpResponseClientRedirect

from curves.models import User
from portal.http import Request
from portal.models import SiteTerms, TermsAcceptance

OPEN_PAGES = {"site_terms", "set_language", "account_logout", "health", "calendar_feed", "demo_mailbox"}
OPEN_PATHS = ("/api/", "/admin/", "/accounts/password/reset/")


def must_accept(person: User) -> bool:
    """In one query."""
    accepted = Exists(TermsAcceptance.objects.filter(terms=OuterRef("pk"), person=person))
    return SiteTerms.objects.values_list(accepted, flat=True).first() is False


class SiteTermsMiddleware(MiddlewareMixin):
    def process_view(self, request: Request, view: Callable[..., Any], *arguments: Any) -> HttpResponse | None:
        page = request.resolver_match.url_name if request.resolver_match else None
        if page in OPEN_PAGES or request.path_info.startswith(OPEN_PATHS):
            return None
        if not (_may_accept(request) and must_accept(request.user)):
            return None
        if request.htmx:
            back_to = request.htmx.current_url_abs_path or reverse("home")
            return HttpResponseClientRedirect(reverse("site_terms", query={"next": back_to}))
        return redirect(
            reverse("site_terms", query={"next": request.get_full_path()} if request.method == "GET" else {})
        )


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def site_terms(request: Request) -> HttpResponse:
    terms = SiteTerms.objects.first()
    if terms and request.method == "POST" and _may_accept(request):
        if request.POST.get("version") == str(terms.pk):
            terms.acceptances.get_or_create(person=request.user, defaults={"accepted_at": request.arrived_at})
            onward = request.GET.get("next", "")
            return redirect(
                onward if onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None) else "home"
            )
        messages.warning(request, _("The terms changed while you were reading. This is the new version."))
    acceptance = terms.acceptances.filter(person=request.user).first() if terms else None
    context = {"terms": terms, "acceptance": acceptance, "may_accept": _may_accept(request)}
    return render(request, "people/site_terms.html", context)


def _may_accept(request: Request) -> bool:
    """Staff who view the portal as a member accept nothing in that member's name."""
    return bool(getattr(request.user, "member_id", None)) and not request.viewed_by
