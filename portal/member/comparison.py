"""A point's last twelve months, priced on another plan."""

from django.http import HttpResponse
from django.shortcuts import render

from curves.models import SupplyPoint
from portal.http import Request
from portal.ui.access import point_view
from portal.ui.comparison import comparison_context


@point_view
def plan_comparison(request: Request, point: SupplyPoint) -> HttpResponse:
    return render(request, "comparison/member.html", comparison_context(point, request.GET, request.arrived_at))
