from http import HTTPStatus

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from billing.models import Contract
from curves.models import SupplyPoint
from curves.planning.plan import NoCurve
from curves.rules.clock import local_date
from portal.http import Request
from portal.member.access import curve_point_view
from portal.member.live.board import Board


@curve_point_view
@require_safe
@never_cache
def live(request: Request, point: SupplyPoint) -> HttpResponse:
    today = local_date(request.arrived_at)
    running = Contract.objects.filter(point=point, has_curves=True, start_date__lte=today, last_date__gte=today)
    board = lacks_curve_on = None
    if contract := running.select_related("point").prefetch_related("terms").first():
        try:
            board = Board(contract, request.arrived_at)
        except NoCurve as lack:
            lacks_curve_on = lack.day
    # With no news the page is left alone, and so are the reader's place in it and an open table.
    if request.htmx and board and request.GET.get("seen") == board.fingerprint:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    template = "member/live/board.html" if request.htmx else "member/live/page.html"
    return render(request, template, {"point": point, "board": board, "lacks_curve_on": lacks_curve_on})
