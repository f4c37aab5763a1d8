"""What the consortium consumed in a week or a month. Only sums leave this page."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db.models import Max, Min
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_safe

from curves.models import Supply, SupplyPoint
from curves.planning.programme import Programme, summed
from curves.rules.clock import DAY, Period, local_date
from curves.rules.units import to_mwh
from portal.converters import DATES
from portal.http import Request
from portal.officer.access import officer_view
from portal.officer.off_peak import standings
from portal.ui.hourly_chart import due_hours

SPANS = {"week": Period.week_of, "month": Period.month_of}


@dataclass(frozen=True)
class Sum:
    period: Period
    plan_wh: int
    energy_wh: int | None
    """None when no point has a reading."""
    has_gap: bool


@officer_view
@require_safe
def consumption(request: Request) -> HttpResponse:
    today, supplied = local_date(request.arrived_at), _supplied_days()
    span, day = request.GET.get("span", "week"), _chosen_day(request, supplied, today)
    if span not in SPANS or day not in DATES:
        raise Http404
    period = SPANS[span](day)
    programme = summed(SupplyPoint.objects.all(), period)
    days = [_sum(programme, Period.day_of(each), request.arrived_at) for each in period.days()]
    context = {
        "span": span,
        "day": day,
        "is_supplied": supplied is not None,
        "previous": supplied and supplied.start < period.start and period.start - DAY,
        "next": supplied and period.end <= min(supplied.last_day, today) and period.end,
        "total": _sum(programme, period, request.arrived_at),
        "days": days,
        "chart": _chart(days),
        "standings": standings(),
    }
    return render(request, "officer/consumption.html", context)


def _supplied_days() -> Period | None:
    edges = Supply.objects.filter(has_curves=True).aggregate(first=Min("start_date"), last=Max("last_date"))
    return Period.through(edges["first"], edges["last"]) if edges["first"] else None


def _chosen_day(request: Request, supplied: Period | None, today: date) -> date:
    """Unless the address names one: yesterday, or the supplied day that is nearest to it."""
    if "day" not in request.GET:
        return max(supplied.start, min(today - DAY, supplied.last_day)) if supplied else today
    try:
        return date.fromisoformat(request.GET["day"])
    except ValueError:
        raise Http404 from None


def _sum(programme: Programme, part: Period, now: datetime) -> Sum:
    hours = programme.period.hours_of(part)
    read_points, planned_points = programme.read_points[hours], programme.planned_points[hours]
    return Sum(
        period=part,
        plan_wh=int(programme.plan_wh[hours].sum()),
        energy_wh=int(programme.energy_wh[hours].sum()) if read_points.any() else None,
        has_gap=bool((due_hours(part, now) & (read_points < planned_points)).any()),
    )


def _chart(days: list[Sum]) -> dict[str, Any]:
    """For static/js/period-chart.js."""
    return {
        "unit": "MWh",
        "places": 1,
        "labels": [date_format(day.period.start, "j M") for day in days],
        "bars": {_("Consumption"): [None if day.energy_wh is None else to_mwh(day.energy_wh) for day in days]},
        "plans": {pgettext("curve in force", "Plan"): [to_mwh(day.plan_wh) for day in days]},
        "missing": [day.has_gap for day in days],
    }
