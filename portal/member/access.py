"""Who may see what. Another member's object is a 404, so that nothing shows that it exists."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404

from curves.models import SupplyPoint, User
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
