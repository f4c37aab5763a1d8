"""Who may see what. Another member's object is a 404, so that nothing shows that it exists."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404

from curves.models import Supply, SupplyPoint, User
from portal.http import Request

View = Callable[..., HttpResponseBase]


def points_of(person: User) -> QuerySet[SupplyPoint]:
    return SupplyPoint.objects.filter(member=person.member_id) if person.member_id else SupplyPoint.objects.none()


def point_view(view: View) -> View:
    """Call the view with the signed-in person's point in place of the code in its URL."""

    @wraps(view)
    def with_point(request: Request, code: str, **arguments: Any) -> HttpResponseBase:
        return view(
            request, get_object_or_404(points_of(request.user).select_related("member"), code=code), **arguments
        )

    return login_required(with_point)


def never_has_curves(supplies: QuerySet[Supply]) -> bool:
    """With no contract yet, curves may still come."""
    return set(supplies.values_list("has_curves", flat=True)) == {False}


def curve_point_view(view: View) -> View:
    """As `point_view`, for a page that a point on plans without curves does not have."""

    @wraps(view)
    def with_curves(request: Request, point: SupplyPoint, **arguments: Any) -> HttpResponseBase:
        if never_has_curves(point.supplies.all()):
            raise Http404
        return view(request, point, **arguments)

    return point_view(with_curves)
