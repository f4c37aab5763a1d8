"""The versions on record: listing, reading, comparing and restoring them."""

from datetime import date, datetime
from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from curves import wording
from curves.codes import authorisation_of
from curves.models import Curve, SupplyPoint
from curves.planning.deadlines import deadlines, next_deadline
from curves.planning.drafts import drafts_from, restore_version
from curves.planning.plan import week_plan
from curves.rules.clock import WEEK, Period, monday_of
from curves.rules.in_force import Reach
from portal.http import Request
from portal.member.editor.review import changes_by_day
from portal.member.editor.sheet import Sheet
from portal.ui.access import curve_point_view

VERSIONS_A_PAGE = 20
WEEKS_OFFERED = 12
NEIGHBOURS_OFFERED = 12


class Choice(NamedTuple):
    """A version to compare with."""

    number: int
    label: str
    is_selected: bool


@require_safe
@curve_point_view
def versions(request: Request, point: SupplyPoint) -> HttpResponse:
    page = Paginator(point.curves.select_related("author"), VERSIONS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "member/editor/versions.html", {"point": point, "versions": page})


@require_safe
@curve_point_view
def receipt(request: Request, point: SupplyPoint, number: int) -> HttpResponse:
    version = _version(point, str(number))
    week = monday_of(version.start_date)
    open_weeks = _open_weeks(point, request.arrived_at) if authorisation_of(request.user) else []
    context = {
        "point": point,
        "version": version,
        "confirmed": wording.moment(version.confirmed_at, seconds=True),
        "period": Period.week_of(week),
        "plan": week_plan(point, week),
        "sheet": Sheet.of(point, week, version.values_wh),
        "others": _choices(version, selected=number - 1),
        "open_weeks": open_weeks,
        "drafted_weeks": open_weeks and {draft.week for draft in drafts_from(point, open_weeks[0], request.user)},
    }
    return render(request, "member/editor/receipt.html", context)


@require_safe
@curve_point_view
def compare(request: Request, point: SupplyPoint, number: int) -> HttpResponse:
    version, other = _version(point, str(number)), _version(point, request.GET.get("with", ""))
    week = monday_of(version.start_date)
    days = changes_by_day(week, other.values_wh, version.values_wh)
    context = {
        "point": point,
        "version": version,
        "other": other,
        "pair": [other, version],
        "others": _choices(version, selected=other.number),
        "days": days,
        "hours": sum(len(day.hours) for day in days),
        "sheet": Sheet.of(point, week, version.values_wh, other.values_wh),
    }
    return render(request, "member/editor/compare.html", context)


@require_POST
@curve_point_view
def restore(request: Request, point: SupplyPoint, number: int) -> HttpResponse:
    version = _version(point, str(number))
    week = {str(week): week for week in _open_weeks(point, request.arrived_at)}.get(request.POST.get("week", ""))
    if week is None or authorisation_of(request.user) is None:
        messages.error(request, _("Choose a week that you can still change."))
        return redirect("curve_receipt", point.code, number)
    restore_version(version, week, person=request.user, now=request.arrived_at)
    messages.info(request, _("Version %(number)s is now your draft. Confirm it to make it count.") % {"number": number})
    return redirect("curve_week", point.code, week)


def _version(point: SupplyPoint, number: str) -> Curve:
    if not number.isdecimal() or len(number) > 9:
        raise Http404
    return get_object_or_404(Curve.objects.select_related("author"), point=point, number=int(number))


def _open_weeks(point: SupplyPoint, now: datetime) -> list[date]:
    if (first := next_deadline(point, now)) is None:
        return []
    ahead = deadlines(point, Period(first.week, first.week + WEEKS_OFFERED * WEEK), now)
    return [deadline.week for deadline in ahead if deadline.is_open]


def _choices(version: Curve, *, selected: int) -> list[Choice]:
    """Its neighbours on either side and the typical curves, since years of weekly versions make no usable list."""
    neighbours = Q(number__range=(version.number - NEIGHBOURS_OFFERED, version.number + NEIGHBOURS_OFFERED))
    offered = Curve.objects.filter(neighbours | Q(reach=Reach.TYPICAL) | Q(number=selected), point=version.point_id)
    name = _("Version %(number)s")
    return [
        Choice(number, f"{name % {'number': number}} · {wording.day(start_date)}", number == selected)
        for number, start_date in offered.values_list("number", "start_date")
        if number != version.number
    ]
