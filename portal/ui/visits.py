"""Staff see the portal as a member's person does: read-only, and on record."""

from datetime import datetime

from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from curves.models import User
from curves.refusals import Refusal
from portal.http import Handler, Request
from portal.models import Visit

SESSION_KEY = "visit"
# A member's pages show its prices and documents.
RIGHTS = ("portal.add_visit", "billing.view_document")
SAFE_METHODS = ("GET", "HEAD", "OPTIONS")
PERSONAL_PATHS = ("/accounts/", "/calendar/")


def may_visit(staff: User) -> bool:
    return staff.is_staff and staff.has_perms(RIGHTS)


def can_be_visited(person: User) -> bool:
    """Never someone with staff rights, which the visitor would borrow."""
    return person.is_active and person.member_id is not None and not (person.is_staff or person.is_superuser)


def start_visit(request: Request, person: User) -> None:
    if not (person.member and can_be_visited(person)):
        raise Refusal(_("Choose a member's person who can sign in and is not on the staff."))
    end_visit(request, request.arrived_at)
    visit = Visit.objects.create(staff=request.user, person=person, member=person.member, started_at=request.arrived_at)
    request.session[SESSION_KEY] = visit.pk


def end_visit(request: Request, now: datetime) -> None:
    if pk := request.session.pop(SESSION_KEY, None):
        Visit.objects.filter(pk=pk, ended_at=None).update(ended_at=now)


@require_POST
def leave(request: Request) -> HttpResponse:
    end_visit(request, request.arrived_at)
    return redirect("admin:index")


def see_as_member(get_response: Handler) -> Handler:
    """Outside the admin, `request.user` becomes the person and `request.viewed_by` is the staff. Nobody signs in."""

    def middleware(request: Request) -> HttpResponse:
        request.viewed_by = None
        if SESSION_KEY not in request.session or request.path.startswith(reverse("admin:index")):
            return get_response(request)
        if request.path in (reverse("leave_visit"), reverse("account_logout")):
            pk = request.session[SESSION_KEY]
            response = get_response(request)
            if SESSION_KEY not in request.session:  # Signing out empties the session.
                Visit.objects.filter(pk=pk, ended_at=None).update(ended_at=request.arrived_at)
            return response
        if (person := _visited_person(request)) is None:
            end_visit(request, request.arrived_at)
            return redirect("admin:index")
        request.viewed_by, request.user = request.user, person
        if (is_personal := request.path.startswith(PERSONAL_PATHS)) or request.method not in SAFE_METHODS:
            response = render(request, "visits/refused.html", {"is_personal": is_personal}, status=403)
        else:
            response = get_response(request)
        add_never_cache_headers(response)
        return response

    return middleware


def _visited_person(request: Request) -> User | None:
    """Checked at each request, so that a right taken away ends the visit at once."""
    if not may_visit(request.user):
        return None
    running = Visit.objects.filter(staff=request.user, ended_at=None, person__member=F("member"))
    visit = running.filter(pk=request.session[SESSION_KEY]).select_related("person__member").first()
    return visit.person if visit and can_be_visited(visit.person) else None
