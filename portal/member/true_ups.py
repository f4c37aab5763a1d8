"""The true-ups of a point's running contract, as they accrue."""

from django.http import HttpResponse
from django.shortcuts import render

from billing.previews.projection import projection
from billing.settlement.settle import last_ended_day
from curves.models import SupplyPoint
from portal.http import Request
from portal.member.lines import ShownLine
from portal.ui.access import curve_point_view
from portal.ui.contracts import contracts_of


@curve_point_view
def true_ups(request: Request, point: SupplyPoint) -> HttpResponse:
    through = last_ended_day(request.arrived_at)
    contract = next((each for each in reversed(contracts_of(point)) if each.start_date <= through), None)
    found = projection(contract, through) if contract else None
    context = {
        "point": point,
        "contract": contract,
        "projection": found,
        "lines": [ShownLine(line, point) for line in found.lines] if found else [],
        "amount_cents": abs(found.total_cents) if found else 0,
    }
    return render(request, "member/true_ups.html", context)
