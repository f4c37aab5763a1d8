"""What the consortium consumed in a week or a month. Only sums leave this page."""

from datetime import date
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from curves.models import SupplyPoint
from curves.planning.programme import summed
from curves.rules.clock import DAY, Period, local_date
from portal.http import Request
from portal.member.hourly_chart import due_hours
from portal.officer.access import officer_view
from portal.officer.off_peak import standings

SPANS = {"week": Period.week_of, "month": Period.month_of}
YEARS = range(2000, 2100)


@officer_view
@require_safe
def consumption(request: Request) -> HttpResponse:
    today, span = local_date(request.arrived_at), request.GET.get("span", "week")
    try:
        day = date.fromisoformat(request.GET["day"]) if "day" in request.GET else today - DAY
    except ValueError:
        raise Http404 from None
    if span not in SPANS or day.year not in YEARS:
        raise Http404
    period = SPANS[span](day)
    total = summed(SupplyPoint.objects.all(), period)
    gaps = due_hours(period, request.arrived_at) & (total.read_points < total.planned_points)
    days: list[dict[str, Any]] = [
        {
            "date": each,
            "plan_wh": int(total.plan_wh[hours].sum()),
            "energy_wh": int(total.energy_wh[hours].sum()),
            "has_gap": bool(gaps[hours].any()),
        }
        for each in period.days()
        for hours in [period.hours_of(Period.day_of(each))]
    ]
    context = {
        "span": span,
        "day": day,
        "today": today,
        "period": period,
        "previous": period.start - DAY,
        "days": days,
        "scale_wh": max(row["energy_wh"] for row in days),
        "plan_wh": int(total.plan_wh.sum()),
        "energy_wh": int(total.energy_wh.sum()),
        "has_gap": bool(gaps.any()),
        "standings": standings(),
    }
    return render(request, "officer/consumption.html", context)
