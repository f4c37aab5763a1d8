from http import HTTPStatus

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from curves.models import SupplyPoint
from curves.planning.plan import NoCurve
from curves.rules.clock import local_date
from portal.http import Request
from portal.member.live.board import Board
from portal.ui.access import curve_point_view
from portal.ui.contracts import curve_contracts_of


@curve_point_view
@require_safe
@never_cache
def live(request: Request, point: SupplyPoint) -> HttpResponse:
    today = local_date(request.arrived_at)
    board = lacks_curve_on = None
    if contract := next((each for each in curve_contracts_of(point) if today in each.period), None):
        try:
            board = Board(contract, request.arrived_at)
        except NoCurve as lack:
            lacks_curve_on = lack.day
    # With no news the page is left alone, and so are the reader's place in it and an open table.
    if request.htmx and board and request.GET.get("seen") == board.fingerprint:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    template = "member/live/board.html" if request.htmx else "member/live/page.html"
    return render(request, template, {"point": point, "board": board, "lacks_curve_on": lacks_curve_on})
