"""The calendar of closures, and the review of a shutdown's weeks."""

from collections.abc import Sequence
from contextlib import AbstractContextManager

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST

from curves.codes import authorisation_of
from curves.models import Closure, Member, Supply
from curves.planning.shutdowns import add_closures, drafts_in, fingerprint, remove_closure, shut_weeks, submit_shutdown
from curves.refusals import Refusal
from curves.rules.clock import local_date
from portal.actions.effects import Effect
from portal.actions.guard import Preview, action
from portal.http import Request
from portal.member.closures_form import ClosureForm
from portal.ui.access import never_has_curves, points_of


@login_required
@sensitive_post_parameters("code")
@require_http_methods(["GET", "HEAD", "POST"])
def closures(request: Request) -> HttpResponse:
    """One form goes through the steps: `add` to the calendar, or `review` and `confirm` the curves too."""
    if never_has_curves(Supply.objects.filter(point__in=points_of(request.user))):
        raise Http404
    data = request.POST if request.method == "POST" else None
    form = ClosureForm(get_object_or_404(Member, pk=request.user.member_id), data)
    step = request.POST.get("step")
    if not form.is_valid() or step == "edit":
        return _calendar(request, form)
    try:
        if step == "add":
            with _once(request):
                add_closures(form.shutdown, person=request.user)
            messages.success(request, _("The closure is in the calendar. No curve has changed."))
            return redirect("closures")
        return _confirm(request, form) if step == "confirm" else _review(request, form)
    except Refusal as refusal:
        return _calendar(request, form, refusal.causes)


@login_required
@require_POST
def remove(request: Request, pk: int) -> HttpResponse:
    if request.user.member_id and not Closure.objects.filter(pk=pk).exists():
        messages.info(request, _("This closure has already been removed."))
        return redirect("closures")
    closure = get_object_or_404(Closure, pk=pk, member=request.user.member_id)
    try:
        with _once(request):
            remove_closure(closure, person=request.user)
        messages.success(request, _("The closure is removed. Curves already confirmed for its days stay as they are."))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("closures")


def _once(request: Request) -> AbstractContextManager[Effect]:
    """The calendar changes no curve and no amount, so there is nothing to preview."""
    return action(request, _("Closures"), back_url=reverse("closures"), preview=Preview.ON_ITS_PAGE)


def _calendar(request: Request, form: ClosureForm, causes: Sequence[str] = ()) -> HttpResponse:
    today, entered = local_date(request.arrived_at), list(form.member.closures.select_related("point"))
    context = {
        "form": form,
        "causes": causes,
        "today": today,
        "authorisation": authorisation_of(request.user),
        "coming": [closure for closure in entered if closure.last_date >= today],
        "past": [closure for closure in reversed(entered) if closure.last_date < today],
    }
    return render(request, "member/closures/calendar.html", context)


def _review(request: Request, form: ClosureForm, causes: Sequence[str] = ()) -> HttpResponse:
    weeks = shut_weeks(form.shutdown, request.arrived_at)
    open_weeks = [week for week in weeks if week.deadline.is_open]
    supplied = {week.point for week in weeks}
    context = {
        "form": form,
        "causes": causes,
        "authorisation": authorisation_of(request.user),
        "open_weeks": open_weeks,
        "drafts": drafts_in(open_weeks),
        "closed_weeks": [week for week in weeks if not week.deadline.is_open],
        "unsupplied": [point for point in form.shutdown.affected_points if point not in supplied],
        "closes_at": min((week.deadline.closes_at for week in open_weeks), default=None),
        "reviewed": fingerprint(weeks),
    }
    return render(request, "member/closures/review.html", context)


def _confirm(request: Request, form: ClosureForm) -> HttpResponse:
    reviewed, code = request.POST.get("reviewed", ""), request.POST.get("code", "")
    try:
        curves = submit_shutdown(
            form.shutdown, reviewed=reviewed, person=request.user, code=code, arrived_at=request.arrived_at
        )
    except Refusal as refusal:
        return _review(request, form, refusal.causes)
    done = ngettext(
        "The shutdown is planned: %(count)s weekly curve is confirmed.",
        "The shutdown is planned: %(count)s weekly curves are confirmed.",
        len(curves),
    )
    messages.success(request, done % {"count": len(curves)})
    return redirect("closures")
