"""Edit, review, confirm. Every step posts the whole curve to the week's own URL, so nothing typed is lost."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_safe

from curves.codes import authorisation_of, objection_to_code
from curves.models import Curve, CurveAdjustment, SupplyPoint
from curves.planning.adjustments import lowered_hours
from curves.planning.drafts import draft_of
from curves.planning.instructions import instruction_of
from curves.planning.plan import week_plan
from curves.planning.submit import Overtaken, objections, submit_curve
from curves.refusals import Refusal
from curves.rules.clock import Period, monday_of
from curves.rules.in_force import Reach
from portal.http import Request
from portal.member.editor.draft_views import drafts_for, keep, news, reach_of, script_data
from portal.member.editor.forms import CurveForm
from portal.member.editor.planner import Planner
from portal.member.editor.review import review_change
from portal.member.editor.sheet import Sheet
from portal.member.editor.week import Week, describe_week, week_to_open
from portal.ui.access import curve_point_view


@require_safe
@curve_point_view
def curve(request: Request, point: SupplyPoint) -> HttpResponse:
    if week := week_to_open(point, request.arrived_at):
        return redirect("curve_week", point.code, week)
    return render(request, "member/editor/no_curve.html", {"point": point})


@never_cache
@sensitive_post_parameters("code")
@require_http_methods(["GET", "HEAD", "POST"])
@curve_point_view
def curve_week(request: Request, point: SupplyPoint, week: date) -> HttpResponse:
    if week != monday_of(week):
        return redirect("curve_week", point.code, monday_of(week), preserve_request=request.method == "POST")
    if (shown := describe_week(point, week, request.arrived_at)) is None:
        context = {"point": point, "period": Period.week_of(week)}
        return render(request, "member/editor/no_curve.html", context, status=404)
    if request.method != "POST":
        return _edit(request, shown, CurveForm(), [])

    posted, step = request.POST.copy(), request.POST.get("step")
    if step == "carry":
        # Work brought from a closed week starts from whatever applies to this one.
        posted["based_on"] = str(shown.version_number)
    form = CurveForm(posted)
    # A review may have stood open while the draft went on in another window, so confirming never overwrites one.
    has_draft = step == "confirm" and draft_of(point, week, request.user) is not None
    if form.is_valid() and authorisation_of(request.user) and not has_draft:
        keep(request, shown, form)
    if step == "carry":
        return _edit(request, shown, form, [])
    causes = [*objections(point, week, form.values_wh, request.arrived_at), *form.causes]
    if not causes:
        return _confirm(request, shown, form) if step == "confirm" else _review(request, shown, form, [])
    if step == "confirm" and (objection := objection_to_code(request.user, request.POST.get("code", ""))):
        causes.append(objection)
    return _edit(request, shown, form, causes)


def _edit(request: Request, week: Week, form: CurveForm, causes: list[str]) -> HttpResponse:
    point, context = week.point, _context(request, week, form, causes)
    editable = week.deadline.is_open and context["may_act"]
    form.initial["reach"] = week.reach
    if (draft := context["draft"]) and not form.is_bound:
        form.initial["reach"] = reach_of(draft)
        drafted = Sheet.of(point, week.monday, draft.values_wh, week.plan.values_wh)
        context["sheet" if editable else "missed_sheet"] = drafted
    versions = Curve.objects.filter(point=point, start_date=week.monday).exclude(reach=Reach.TYPICAL)
    context |= {
        "editable": editable,
        "planner": Planner.of(point, week.plan, request.arrived_at) if editable else None,
        "instruction": instruction_of(point) if week.deadline.is_open else None,
        "adjustments": lowered_hours(point, week.period),
        "versions": list(versions.select_related("author")),
    }
    if week.deadline.verdict.excluded:
        context["withdrawn_waivers"] = point.waivers.filter(week=week.monday)
    if not week.deadline.is_open:
        withdrawn = CurveAdjustment.objects.over(week.period).filter(point=point).exclude(withdrawn_at=None)
        context["withdrawn_adjustments"] = withdrawn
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
            based_on=form.cleaned_data["overrules"] or form.base,
        )
    except Overtaken:
        # Read again, as the other version may have come in while this request waited for the lock.
        return _review(request, replace(week, plan=week_plan(week.point, week.monday) or week.plan), form, [])
    except Refusal as refusal:
        return _review(request, week, form, refusal.causes)
    if version.confirmed_at != request.arrived_at:
        messages.info(request, _("This very curve was already confirmed, so its receipt still stands."))
    return redirect("curve_receipt", week.point.code, version.number)


def _context(request: Request, week: Week, form: CurveForm, causes: list[str]) -> dict[str, Any]:
    point, monday, planned_wh = week.point, week.monday, week.plan.values_wh
    authorisation, drafts = authorisation_of(request.user), drafts_for(request, week)
    based_on = form.base if form.is_bound else None
    if based_on is None:
        based_on = drafts["draft"].based_on if drafts["draft"] else week.version_number
    return {
        **drafts,
        **news(request, week, based_on),
        "draft_data": script_data(request, week, drafts["draft"]),
        "based_on": based_on,
        "point": point,
        "week": week,
        "form": form,
        "causes": causes,
        "authorisation": authorisation,
        "may_act": authorisation is not None and not request.viewed_by,
        "sheet": Sheet.typed(point, monday, form, planned_wh) if form.is_bound else Sheet.of(point, monday, planned_wh),
    }
