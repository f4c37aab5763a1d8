from datetime import date

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from curves.models import SupplyPoint
from curves.quality.history import day_history
from portal.http import Request
from portal.ui.access import point_view
from portal.ui.hourly_chart import due_before


@require_safe
@point_view
def history(request: Request, point: SupplyPoint, day: date) -> HttpResponse:
    hours = day_history(point, day, due_before(request.arrived_at))
    gap_count = sum(hour.coverage.missing > 0 for hour in hours)
    context = {"point": point, "day": day, "hours": hours, "gap_count": gap_count}
    return render(request, "member/consumption/history.html", context)
