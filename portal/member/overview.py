"""All of a member's points on one page, the nearest deadline first."""

from dataclasses import dataclass

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from curves.codes import authorisation_of
from curves.models import StandingInstruction, SupplyPoint
from curves.planning.instructions import active_instructions
from portal.http import Request
from portal.member.access import never_has_curves, points_of
from portal.member.contracts import contracts_of, read_contracts
from portal.member.home_summary import Overview, overview


@dataclass(frozen=True)
class Site:
    point: SupplyPoint
    overview: Overview
    instruction: StandingInstruction | None

    @property
    def closes_s(self) -> float:
        week = self.overview.open_week
        return week.deadline.closes_at.timestamp() if week else float("inf")

    @property
    def awaits_plan(self) -> bool:
        week = self.overview.open_week
        return week is not None and not week.plan.is_own


@login_required
@require_safe
def points(request: Request) -> HttpResponse:
    if not (own := list(points_of(request.user))):
        return redirect("home")
    read_contracts(own)
    instructions = {each.point_id: each for each in active_instructions().filter(point__in=own)}
    sites = [Site(point, overview(point, request.arrived_at), instructions.get(point.pk)) for point in own]
    sites.sort(key=lambda site: (site.closes_s, not site.awaits_plan))
    context = {
        "sites": sites,
        "has_curves": not never_has_curves(contract for point in own for contract in contracts_of(point)),
        "unplanned": [site for site in sites if site.awaits_plan],
        "authorisation": authorisation_of(request.user),
    }
    return render(request, "member/overview.html", context)
