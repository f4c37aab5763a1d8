"""A member's requests: the list, a new one, and each one's page."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_stubs_ext import StrOrPromise

from curves.codes import authorisation_of
from curves.models import SupplyPoint, User
from curves.refusals import Refusal
from curves.rules.clock import local_date
from portal.actions.guard import Preview, action
from portal.http import Request
from portal.models import MemberRequest
from portal.requests import handling
from portal.requests.base import Kind, Reversal
from portal.requests.kinds import KINDS
from portal.ui.access import point_view, points_of
from portal.ui.contracts import contracts_of

REQUESTS_A_PAGE = 25


@dataclass(frozen=True)
class ShownRequest:
    asked: MemberRequest
    now: datetime

    @property
    def kind(self) -> Kind:
        return KINDS[self.asked.kind]

    @property
    def summary(self) -> str:
        return self.kind.summary(self.asked)

    @property
    def status(self) -> str:
        return handling.status_text(self.asked, self.now)

    @cached_property
    def reversal(self) -> Reversal | None:
        return self.kind.reversal(self.asked)

    @property
    def is_open_quote(self) -> bool:
        return handling.is_open_quote(self.asked, self.now)


def requests_of(person: User) -> QuerySet[MemberRequest]:
    return MemberRequest.objects.filter(point__in=points_of(person)).select_related("point", "asked_by")


@login_required
@require_safe
def member_requests(request: Request) -> HttpResponse:
    if request.user.member_id is None:
        raise Http404
    own, points, now = requests_of(request.user), points_of(request.user), request.arrived_at
    page = Paginator(own, REQUESTS_A_PAGE).get_page(request.GET.get("page"))
    pending = own.select_related(None).filter(status__in=[MemberRequest.Status.WAITING, MemberRequest.Status.QUOTED])
    context = {
        "page": page,
        "rows": [ShownRequest(asked, now) for asked in page],
        "waiting_count": sum(asked.is_waiting for asked in pending),
        "quote_count": sum(handling.is_open_quote(asked, now) for asked in pending),
        "kinds": [
            (kind, f"request_{kind.name}", handling.may_ask(request.user, kind), offered)
            for kind in KINDS.values()
            if (offered := kind.offered_to(points, local_date(now)))
        ],
    }
    return render(request, "member/requests/list.html", context)


@point_view
@require_http_methods(["GET", "HEAD", "POST"])
def new_request(request: Request, point: SupplyPoint, kind: Kind) -> HttpResponse:
    person, now, causes = request.user, request.arrived_at, []
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    if not sent:
        # Read once for the whole page. A change must see the contracts as they are under the point's lock.
        contracts_of(point)
    form = kind.form(*sent, point=point, query=request.GET, now=now)
    if form.is_valid():
        message, uploads = form.cleaned_data["message"], form.cleaned_data["papers"]
        try:
            # Asking binds nobody, and a preview would store the attachments twice.
            with action(request, kind.title, back_url=reverse("member_requests"), preview=Preview.ON_ITS_PAGE):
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
    obstacles = kind.obstacles(point, local_date(now))
    context = {
        "point": point,
        "kind": kind,
        "form": form,
        "causes": causes,
        "obstacles": obstacles,
        "may_ask": handling.may_ask(person, kind),
    }
    return render(request, kind.template, context)


@login_required
@require_safe
def member_request(request: Request, pk: int) -> HttpResponse:
    asked = get_object_or_404(requests_of(request.user), pk=pk)
    shown = ShownRequest(asked, request.arrived_at)
    context = {
        "point": asked.point,
        "asked": asked,
        "shown": shown,
        "evidence": shown.kind.evidence(asked),
        "is_authorised": authorisation_of(request.user) is not None,
        "may_withdraw": asked.is_waiting and handling.may_ask(request.user, shown.kind),
    }
    return render(request, "member/requests/request.html", context)


@login_required
@require_POST
def act_on_request(
    request: Request, pk: int, act: Callable[..., None], done: StrOrPromise, **shown: Any
) -> HttpResponse:
    """`shown` is what `action` should show first. A request that changed after its page was opened is left alone."""
    asked, back_url = get_object_or_404(requests_of(request.user), pk=pk), reverse("member_request", args=[pk])
    try:
        with action(request, back_url=back_url, subjects=[asked], **(UNPREVIEWED | shown)) as effect:
            act(asked, by=request.user, now=request.arrived_at)
            asked.refresh_from_db()
            effect.notes.append(KINDS[asked.kind].summary(asked))
            effect.told_in_notes.append(asked._meta.label_lower)
        messages.success(request, str(done))
    except Refusal as refusal:
        for cause in refusal.causes:
            messages.error(request, cause)
    return redirect(back_url)


UNPREVIEWED: dict[str, Any] = {"title": gettext_lazy("Requests"), "preview": Preview.ON_ITS_PAGE}
WITHDRAWAL = {"act": handling.withdraw, "done": gettext_lazy("The request is withdrawn.")}
ACCEPTANCE = {
    "act": handling.accept_quote,
    "done": gettext_lazy("The quote is accepted."),
    "title": gettext_lazy("Accept the quote"),
    "preview": Preview.ALWAYS,
    "undo": gettext_lazy("Once accepted, the quote cannot be undone. If you let it expire, nothing changes."),
}

urlpatterns = [
    path("", member_requests, name="member_requests"),
    path("<int:pk>/", member_request, name="member_request"),
    path("<int:pk>/withdraw/", act_on_request, WITHDRAWAL, name="withdraw_request"),
    path("<int:pk>/accept/", act_on_request, ACCEPTANCE, name="accept_quote"),
    *(path(f"{name}/<str:code>/", new_request, {"kind": kind}, name=f"request_{name}") for name, kind in KINDS.items()),
]
