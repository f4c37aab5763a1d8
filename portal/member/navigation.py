"""Which point a person is looking at, and the pages that it has."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from curves.models import Supply, SupplyPoint, User
from curves.rules.clock import local_date
from portal.http import Handler, Request

POINT_COOKIE = "point"
YEAR_S = 365 * 24 * 3600
# URL name, label, and whether the page is for points with curves, those without, or (None) all.
POINT_PAGES = (
    ("curve", _("Curve"), True),
    ("live", _("Live"), True),
    ("consumption", _("Consumption"), None),
    ("price", _("Price"), False),
    ("bonuses", _("Bonuses"), True),
)
# Pages under a point's address that belong to a tab, but not to the tab's own address.
ALSO_UNDER = {"curve": ("instruction/",), "bonuses": ("debrief/",)}


@dataclass(frozen=True)
class Link:
    name: str
    label: StrOrPromise
    url: str
    is_current: bool


@dataclass(frozen=True)
class Place:
    point: SupplyPoint
    has_curves: bool

    def pages(self, path: str) -> list[Link]:
        home = reverse("point_home", args=[self.point.code])
        links = [Link("home", _("Home"), home, path in (home, reverse("home")))]
        for name, label, for_curves in POINT_PAGES:
            if for_curves in (None, self.has_curves):
                url = reverse(name, args=[self.point.code])
                own_paths = (url, *(home + part for part in ALSO_UNDER.get(name, ())))
                links.append(Link(name, label, url, path.startswith(own_paths)))
        return links

    def url_of(self, page_name: str | None) -> str:
        """That of the point's home if it has no such page."""
        has_it = any(name == page_name and for_curves in (None, self.has_curves) for name, _, for_curves in POINT_PAGES)
        return reverse(page_name if has_it else "point_home", args=[self.point.code])


def places_of(person: User) -> list[Place]:
    """Points that are still supplied come first."""
    if person.member_id is None:
        return []
    points, today = SupplyPoint.objects.filter(member=person.member_id), local_date(timezone.now())
    supplies = Supply.objects.filter(point__member=person.member_id).values_list("point", "last_date", "has_curves")
    supplied = {point_id for point_id, last_date, _has_curves in supplies if last_date >= today}
    with_curves = {point_id for point_id, _last_date, has_curves in supplies if has_curves}
    places = [Place(point, point.pk in with_curves) for point in points]
    return sorted(places, key=lambda place: (place.point.pk not in supplied, not place.has_curves))


def current_place(request: HttpRequest, places: Sequence[Place], shown: SupplyPoint | None = None) -> Place | None:
    """That of the point on the page, else the last one visited, else the first."""
    code = shown.code if shown else request.COOKIES.get(POINT_COOKIE)
    return next((place for place in places if place.point.code == code), places[0] if places else None)


def remember_point(get_response: Handler) -> Handler:
    """In a cookie and not the session, so that reading a page never waits to write to the database."""

    def middleware(request: Request) -> HttpResponse:
        response = get_response(request)
        match = request.resolver_match
        if response.status_code == 200 and match and match.route.startswith("points/<str:code>/"):
            code, secure = match.kwargs["code"], settings.SESSION_COOKIE_SECURE
            if code != request.COOKIES.get(POINT_COOKIE):
                response.set_cookie(POINT_COOKIE, code, max_age=YEAR_S, secure=secure, httponly=True, samesite="Lax")
        return response

    return middleware
