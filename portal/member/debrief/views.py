"""An ended week: what it earned, what it missed, and what to change."""

from datetime import date
from typing import Any

import numpy as np
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from billing.bonuses.standing import top_tier_cents
from billing.rules.bonuses import Span
from curves.codes import authorisation_of
from curves.models import SupplyPoint
from curves.planning.drafts import draft_of, save_draft
from curves.planning.plan import NoCurve
from curves.refusals import Refusal
from curves.rules.clock import WEEK, Period, local_date, monday_of
from curves.rules.in_force import Reach
from portal.http import Request
from portal.member.bonuses.notes import notes_on
from portal.member.debrief.advice import advise, corrected
from portal.member.debrief.sentences import hours_of, sentence
from portal.ui.access import curve_point_view
from portal.ui.bonuses.sheet import Sheet
from portal.ui.contracts import curve_contracts_of
from portal.ui.hourly_chart import hourly_chart


@curve_point_view
@require_safe
def last_debrief(request: Request, point: SupplyPoint) -> HttpResponse:
    """Last week's or, if that was not supplied, the latest one that was."""
    ended = Period(date.min, _last_week(request) + WEEK)
    supplied = [days for contract in curve_contracts_of(point) if (days := contract.period & ended)]
    if not supplied:
        return redirect("bonuses", point.code)
    return redirect("debrief", point.code, supplied[-1].weeks()[-1].start)


@curve_point_view
@require_safe
def debrief(request: Request, point: SupplyPoint, week: date) -> HttpResponse:
    """`week` is any of its days. Where a renewal cuts the week, that day picks the part."""
    now, days, last_week = request.arrived_at, Period.week_of(week), _last_week(request)
    contract = next((each for each in curve_contracts_of(point) if each.period & Period(week, days.end)), None)
    if contract is None or days.start > local_date(now):
        raise Http404
    if days.start > last_week:
        return redirect("live", point.code)
    try:
        sheet = Sheet(contract, days.last_day, now, since=days.start)
    except NoCurve:
        return redirect("bonus_period", point.code, Span.WEEK.value, week)
    entry = sheet.overlapping(Span.WEEK, days)[0]
    context = {
        "point": point,
        "entry": entry,
        "missed_cents": top_tier_cents(entry.result) - entry.result.earned_cents,
        "notes": notes_on(entry, sheet),
        "chart": hourly_chart(sheet.scoring.hours[days], now),
    }
    if days.start == last_week:
        context |= _advice_context(request, point)
    elif contract.last_date >= last_week:
        context["last_week"] = last_week
    return render(request, "member/debrief/page.html", context)


@curve_point_view
@require_POST
def carry_correction(request: Request, point: SupplyPoint) -> HttpResponse:
    if authorisation_of(request.user) is None:
        raise PermissionDenied
    advice = advise(point, request.arrived_at)
    if advice is None or (correction := advice.correction) is None or correction.key != request.POST.get("correction"):
        messages.warning(request, _("The readings, the curve or the open week have changed, so nothing was carried."))
        return redirect("debrief", point.code, _last_week(request))
    plan = correction.plan
    try:
        with transaction.atomic():
            point.lock()
            draft = draft_of(point, plan.week, request.user)
            before_wh = draft.values_wh if draft else plan.values_wh
            after_wh = corrected(correction.cause, plan, before_wh)
            if is_news := not np.array_equal(before_wh, after_wh):
                one_week = draft.one_week if draft else plan.curve is not None and plan.curve.reach == Reach.ONE_WEEK
                save_draft(point, plan.week, after_wh, person=request.user, now=request.arrived_at, one_week=one_week)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("debrief", point.code, _last_week(request))
    if is_news:
        messages.success(request, _("The correction is in your draft. It counts once you confirm the curve."))
    else:
        messages.info(request, _("Your draft is unchanged: it has this correction already, or closes those days."))
    return redirect("curve_week", point.code, plan.week)


def _last_week(request: Request) -> date:
    return monday_of(local_date(request.arrived_at)) - WEEK


def _advice_context(request: Request, point: SupplyPoint) -> dict[str, Any]:
    advice = advise(point, request.arrived_at)
    if advice is None or advice.correction is None:
        return {"advice": advice}
    return {
        "advice": advice,
        "sentence": sentence(advice.correction.cause),
        "hours": hours_of(advice.correction.cause),
        "open_week": Period.week_of(advice.correction.plan.week),
        "authorisation": authorisation_of(request.user),
    }
