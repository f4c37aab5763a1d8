"""All of a member's points on one page, the nearest deadline first."""

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from curves.codes import authorisation_of
from portal.http import Request
from portal.member.sites import sites_of
from portal.ui.access import never_has_curves, points_of
from portal.ui.contracts import contracts_of


@login_required
@require_safe
def points(request: Request) -> HttpResponse:
    if not (own := list(points_of(request.user))):
        return redirect("home")
    sites = sites_of(own, request.arrived_at)
    context = {
        "sites": sites,
        "has_curves": not never_has_curves(contract for point in own for contract in contracts_of(point)),
        "unplanned": [site for site in sites if site.awaits_plan],
        "authorisation": authorisation_of(request.user),
    }
    return render(request, "member/overview.html", context)
