from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from curves.codes import authorisation_of
from curves.models import SupplyPoint
from curves.planning.drafts import drafts_from
from curves.planning.instructions import instruction_of, will_submit
from portal.http import Request
from portal.member.home_summary import last_read_month, summary_of
from portal.member.navigation import current_place, places_of
from portal.member.price import price_history
from portal.member.statements import summaries
from portal.ui.access import point_view


@login_required
@require_safe
def home(request: Request) -> HttpResponse:
    if request.user.is_staff and not request.user.member_id:
        return redirect("admin:index")
    if request.user.is_officer and not request.user.member_id:
        return redirect("officer_home")
    if place := current_place(request, places_of(request.user)):
        return _home_of(request, place.point)
    return render(request, "member/home_without_point.html")


@point_view
@require_safe
def point_home(request: Request, point: SupplyPoint) -> HttpResponse:
    return _home_of(request, point)


# A stored copy would count down from the moment at which it was made.
@never_cache
def _home_of(request: Request, point: SupplyPoint) -> HttpResponse:
    summary = summary_of(point, request.arrived_at)
    context: dict[str, object] = {
        "point": point,
        "now": request.arrived_at,
        "summary": summary,
        "authorisation": authorisation_of(request.user),
        "statement": next(iter(summaries(request.user, limit=1)), None),
        "other_points": [place.point for place in places_of(request.user) if place.point != point],
    }
    if summary.open_week:
        deadline, instruction = summary.open_week.deadline, instruction_of(point)
        context |= {
            "drafts": drafts_from(point, deadline.week, request.user),
            "instruction": instruction,
            "will_submit": will_submit(instruction, deadline),
        }
    if summary.contract and not summary.contract.has_curves:
        context |= {
            "is_priced": True,
            "last_month": last_read_month(summary.contract, summary.today),
            "unit": point.unit,
            "latest": next(iter(price_history(point)), None),
        }
    return render(request, "member/home.html", context)
