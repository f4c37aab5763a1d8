"""Who may see what. Another member's object is a 404, so that nothing shows that it exists."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404

from curves.models import Supply, SupplyPoint, User
from portal.http import Request
from portal.ui.contracts import contracts_of

View = Callable[..., HttpResponseBase]


def points_of(person: User) -> QuerySet[SupplyPoint]:
    return SupplyPoint.objects.filter(member=person.member_id) if person.member_id else SupplyPoint.objects.none()


def member_view(view: View) -> View:
    """For a page that only a member's people have."""

    @wraps(view)
    def for_members(request: Request, **arguments: Any) -> HttpResponseBase:
        if request.user.member_id is None:
            raise Http404
        return view(request, **arguments)

    return login_required(for_members)


def point_view(view: View) -> View:
    """Call the view with the signed-in person's point in place of the code in its URL."""

    @wraps(view)
    def with_point(request: Request, code: str, **arguments: Any) -> HttpResponseBase:
        if request.user.member_id is None:
            raise Http404
        own = SupplyPoint.objects.filter(member=request.user.member_id).select_related("member")
        return view(request, get_object_or_404(own, code=code), **arguments)

    return login_required(with_point)


def never_has_curves(supplies: Iterable[Supply]) -> bool:
    """With no contract yet, curves may still come."""
    return {supply.has_curves for supply in supplies} == {False}


def curve_point_view(view: View) -> View:
    """As `point_view`, for a page that a point on plans without curves does not have."""

    @wraps(view)
    def with_curves(request: Request, point: SupplyPoint, **arguments: Any) -> HttpResponseBase:
        # A change must be checked against the contracts as they are once it holds the point's lock.
        if never_has_curves(contracts_of(point) if request.method in ("GET", "HEAD") else point.supplies.all()):
            raise Http404
        return view(request, point, **arguments)

    return point_view(with_curves)
