"""A member's requests: the list, a new one, and each one's page."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from curves.codes import authorisation_of
from curves.models import SupplyPoint, User
from curves.refusals import Refusal
from curves.rules.clock import local_date
from portal.http import Request
from portal.member.access import point_view, points_of
from portal.models import MemberRequest
from portal.requests import handling
from portal.requests.base import Kind
from portal.requests.kinds import KINDS

REQUESTS_A_PAGE = 25


def requests_of(person: User) -> QuerySet[MemberRequest]:
    return MemberRequest.objects.filter(point__in=points_of(person)).select_related("point", "asked_by")


@login_required
@require_safe
def member_requests(request: Request) -> HttpResponse:
    if request.user.member_id is None:
        raise Http404
    own, points, today = requests_of(request.user), points_of(request.user), local_date(request.arrived_at)
    page = Paginator(own, REQUESTS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [(asked, KINDS[asked.kind].title, KINDS[asked.kind].summary(asked)) for asked in page],
        "waiting_count": MemberRequest.objects.waiting().filter(point__in=points).count(),
        "kinds": [
            (kind, f"request_{kind.name}", handling.may_ask(request.user, kind), offered)
            for kind in KINDS.values()
            if (offered := kind.offered_to(points, today))
        ],
    }
    return render(request, "member/requests/list.html", context)


@point_view
@require_http_methods(["GET", "HEAD", "POST"])
def new_request(request: Request, point: SupplyPoint, kind: Kind) -> HttpResponse:
    person, now, causes = request.user, request.arrived_at, []
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = kind.form(*sent, point=point, query=request.GET, now=now)
    if form.is_valid():
        message, uploads = form.cleaned_data["message"], form.cleaned_data["papers"]
        try:
            asked = handling.ask(kind, point, form.details(), message, uploads, by=person, now=now)
        except Refusal as refusal:
            causes = refusal.causes
        else:
            messages.success(request, _("Your request is sent. The answer will reach you by mail."))
            return redirect("member_request", asked.pk)
    elif form.is_bound:
        causes = [_("Correct the marked fields.")]
    if causes and request.FILES:
        causes.append(_("Choose your attachments again."))
    context = {"point": point, "kind": kind, "form": form, "causes": causes, "may_ask": handling.may_ask(person, kind)}
    return render(request, kind.template, context)


@login_required
@require_safe
def member_request(request: Request, pk: int) -> HttpResponse:
    asked = get_object_or_404(requests_of(request.user), pk=pk)
    kind = KINDS[asked.kind]
    context = {
        "point": asked.point,
        "asked": asked,
        "kind": kind,
        "summary": kind.summary(asked),
        "evidence": kind.evidence(asked),
        "is_open_quote": handling.is_open_quote(asked, request.arrived_at),
        "is_authorised": authorisation_of(request.user) is not None,
        "may_withdraw": asked.is_waiting and handling.may_ask(request.user, kind),
    }
    return render(request, "member/requests/request.html", context)


@login_required
@require_POST
def withdraw_request(request: Request, pk: int) -> HttpResponse:
    asked = get_object_or_404(requests_of(request.user), pk=pk)
    try:
        handling.withdraw(asked, by=request.user, now=request.arrived_at)
        messages.success(request, _("The request is withdrawn."))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("member_request", pk)


@login_required
@require_POST
def accept_quote(request: Request, pk: int) -> HttpResponse:
    asked = get_object_or_404(requests_of(request.user), pk=pk)
    try:
        handling.accept_quote(asked, by=request.user, now=request.arrived_at)
        messages.success(request, _("The quote is accepted."))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("member_request", pk)


urlpatterns = [
    path("", member_requests, name="member_requests"),
    path("<int:pk>/", member_request, name="member_request"),
    path("<int:pk>/withdraw/", withdraw_request, name="withdraw_request"),
    path("<int:pk>/accept/", accept_quote, name="accept_quote"),
    *(path(f"{name}/<str:code>/", new_request, {"kind": kind}, name=f"request_{name}") for name, kind in KINDS.items()),
]
