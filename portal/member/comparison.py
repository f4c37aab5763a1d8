"""A point's last twelve months, priced on another plan."""

from django.http import HttpResponse
from django.shortcuts import render

from curves.models import SupplyPoint
from portal.comparison import comparison_context
from portal.http import Request
from portal.member.access import point_view


@point_view
def plan_comparison(request: Request, point: SupplyPoint) -> HttpResponse:
    return render(request, "comparison/member.html", comparison_context(point, request.GET, request.arrived_at))
