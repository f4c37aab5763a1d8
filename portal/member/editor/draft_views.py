"""Keeping and discarding drafts, and telling an open editor what has happened since it was loaded."""

from datetime import date
from typing import Any

import numpy as np
from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from curves.codes import authorisation_of
from curves.models import Draft, SupplyPoint
from curves.planning.conflicts import conflict_since
from curves.planning.drafts import discard_draft, draft_of, drafts_of_week, save_draft
from curves.rules.clock import monday_of
from curves.rules.in_force import Reach
from portal.http import Request
from portal.member.editor.forms import CurveForm
from portal.member.editor.review import changes_by_day
from portal.member.editor.week import Week, describe_week
from portal.ui.access import curve_point_view


@never_cache
@require_safe
@curve_point_view
def status(request: Request, point: SupplyPoint, week: date) -> JsonResponse:
    shown = _week_or_404(request, point, week)
    context: dict[str, Any] = {"point": point, "week": shown, "editable": True}
    context |= drafts_for(request, shown) | news(request, shown, CurveForm(request.GET).base)
    return JsonResponse(
        {
            "person": request.user.pk,
            # Signing in again changes the token.
            "csrfToken": get_token(request),
            "secondsLeft": shown.seconds_left,
            "draft": _contents(context["draft"]),
            "parts": {
                f"week-{part}": render_to_string(f"member/editor/_{part}.html", context) for part in ("heading", "news")
            },
        }
    )


@require_POST
@curve_point_view
def save(request: Request, point: SupplyPoint, week: date) -> JsonResponse:
    shown, form = _week_or_404(request, point, week), CurveForm(request.POST)
    if request.POST.get("person") != str(request.user.pk) or authorisation_of(request.user) is None:
        return JsonResponse({"causes": [_("Sign in as the authorised person who began this draft.")]}, status=403)
    if not form.is_valid():
        return JsonResponse({"causes": form.causes}, status=422)
    return JsonResponse({"isDraft": keep(request, shown, form)})


@require_POST
@curve_point_view
def discard(request: Request, point: SupplyPoint, week: date) -> HttpResponse:
    discard_draft(point, week, request.user)
    messages.info(request, _("Your draft is discarded."))
    return redirect("curve_week", point.code, week)


def keep(request: Request, week: Week, form: CurveForm) -> bool:
    """Make a valid form the person's draft. Returns False, and leaves no draft, if it is just what already applies."""
    if np.array_equal(form.values_wh, week.plan.values_wh) and form.cleaned_data["reach"] == week.reach:
        discard_draft(week.point, week.monday, request.user)
        return False
    save_draft(
        week.point,
        week.monday,
        form.values_wh,
        person=request.user,
        now=request.arrived_at,
        one_week=form.one_week,
        based_on=form.base,
    )
    return True


def drafts_for(request: Request, week: Week) -> dict[str, Any]:
    """Staff who see the portal as this person are told of the person's draft as a colleague would be."""
    drafts = drafts_of_week(week.point, week.monday)
    own = None if request.viewed_by else next((draft for draft in drafts if draft.person_id == request.user.pk), None)
    return {"draft": own, "colleagues_drafts": [draft for draft in drafts if draft != own]}


def news(request: Request, week: Week, based_on: int | None) -> dict[str, Any]:
    """What others have confirmed for the week, and where work on it can go once it has closed."""
    conflict = conflict_since(week.point, week.plan, based_on)
    next_open = None if week.deadline.is_open else week.next_open
    return {
        "conflict": conflict,
        "their_changes": conflict and changes_by_day(week.monday, conflict.before_wh, conflict.current.values_wh),
        "next_draft": next_open and draft_of(week.point, next_open, request.user),
    }


def script_data(request: Request, week: Week, draft: Draft | None) -> dict[str, Any]:
    address = [week.point.code, week.monday]
    return {
        "person": request.user.pk,
        "storageKey": f"draft:{request.user.pk}:{week.point.code}:{week.monday}",
        "statusUrl": reverse("curve_status", args=address),
        "saveUrl": reverse("curve_draft", args=address),
        "secondsLeft": week.seconds_left,
        "wasPosted": request.method == "POST",
        "draft": _contents(draft),
    }


def reach_of(draft: Draft) -> Reach:
    return Reach.ONE_WEEK if draft.one_week else Reach.ONWARD


def _contents(draft: Draft | None) -> dict[str, Any] | None:
    """By these an open editor tells its own draft from one that another window has saved."""
    return {"valuesWh": draft.hours_wh, "reach": reach_of(draft)} if draft else None


def _week_or_404(request: Request, point: SupplyPoint, week: date) -> Week:
    if week != monday_of(week) or (shown := describe_week(point, week, request.arrived_at)) is None:
        raise Http404
    return shown
