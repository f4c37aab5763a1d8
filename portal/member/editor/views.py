"""Edit, review, confirm. Every step posts the whole curve to the week's own URL, so nothing typed is lost."""

from datetime import date
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_safe

from curves import wording
from curves.codes import authorisation_of, objection_to_code
from curves.models import SupplyPoint
from curves.planning.plan import week_plan
from curves.planning.submit import objections, submit_curve
from curves.refusals import Refusal
from curves.rules.clock import Period, monday_of
from curves.rules.in_force import Reach
from portal.http import Request
from portal.member.access import point_view
from portal.member.editor.forms import CurveForm
from portal.member.editor.review import review_change
from portal.member.editor.sheet import Sheet
from portal.member.editor.week import Week, describe_week, week_to_open

VERSIONS_A_PAGE = 30


@require_safe
@point_view
def curve(request: Request, point: SupplyPoint) -> HttpResponse:
    if week := week_to_open(point, request.arrived_at):
        return redirect("curve_week", point.code, week)
    return render(request, "member/editor/no_curve.html", {"point": point})


@sensitive_post_parameters("code")
@require_http_methods(["GET", "HEAD", "POST"])
@point_view
def curve_week(request: Request, point: SupplyPoint, week: date) -> HttpResponse:
    if week != monday_of(week):
        return redirect("curve_week", point.code, monday_of(week), preserve_request=request.method == "POST")
    if (shown := describe_week(point, week, request.arrived_at)) is None:
        context = {"point": point, "period": Period.week_of(week)}
        return render(request, "member/editor/no_curve.html", context, status=404)
    if request.method != "POST":
        own = shown.plan.curve if shown.plan.is_own else None
        return _edit(request, shown, CurveForm(initial={"reach": own.reach if own else Reach.ONWARD}), [])

    form, step = CurveForm(request.POST), request.POST.get("step")
    if step == "edit":
        return _edit(request, shown, form, [])
    causes = [*objections(point, week, form.values_wh, request.arrived_at), *form.causes]
    if not causes:
        return _confirm(request, shown, form) if step == "confirm" else _review(request, shown, form, [])
    if step == "confirm" and (objection := objection_to_code(request.user, request.POST.get("code", ""))):
        causes.append(objection)
    return _edit(request, shown, form, causes)


@require_safe
@point_view
def versions(request: Request, point: SupplyPoint) -> HttpResponse:
    page = Paginator(point.curves.select_related("author"), VERSIONS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "member/editor/versions.html", {"point": point, "versions": page})


@require_safe
@point_view
def receipt(request: Request, point: SupplyPoint, number: int) -> HttpResponse:
    version = get_object_or_404(point.curves.select_related("author"), number=number)
    week = monday_of(version.start_date)
    context = {
        "point": point,
        "version": version,
        "confirmed": wording.moment(version.confirmed_at, seconds=True),
        "period": Period.week_of(week),
        "plan": week_plan(point, week),
        "sheet": Sheet.of(point, week, version.values_wh),
    }
    return render(request, "member/editor/receipt.html", context)


def _edit(request: Request, week: Week, form: CurveForm, causes: list[str]) -> HttpResponse:
    context = _context(request, week, form, causes)
    context["editable"] = week.deadline.is_open and context["authorisation"] is not None
    own_versions = week.point.curves.filter(start_date=week.monday).exclude(reach=Reach.TYPICAL)
    context["versions"] = own_versions.select_related("author")
    return render(request, "member/editor/week.html", context)


def _review(request: Request, week: Week, form: CurveForm, causes: list[str]) -> HttpResponse:
    review = review_change(week.point, week.plan, form.values_wh, form.cleaned_data["reach"])
    return render(request, "member/editor/review.html", _context(request, week, form, causes) | {"review": review})


def _confirm(request: Request, week: Week, form: CurveForm) -> HttpResponse:
    try:
        version = submit_curve(
            week.point,
            week.monday,
            form.values_wh,
            one_week=form.one_week,
            person=request.user,
            code=request.POST.get("code", ""),
            arrived_at=request.arrived_at,
        )
    except Refusal as refusal:
        return _review(request, week, form, refusal.causes)
    if version.confirmed_at != request.arrived_at:
        messages.info(request, _("This very curve was already confirmed, so its receipt still stands."))
    return redirect("curve_receipt", week.point.code, version.number)


def _context(request: Request, week: Week, form: CurveForm, causes: list[str]) -> dict[str, Any]:
    point, monday, planned_wh = week.point, week.monday, week.plan.values_wh
    return {
        "point": point,
        "week": week,
        "form": form,
        "causes": causes,
        "authorisation": authorisation_of(request.user),
        "sheet": Sheet.typed(point, monday, form, planned_wh) if form.is_bound else Sheet.of(point, monday, planned_wh),
    }
