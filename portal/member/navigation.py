"""Which point a person is looking at, and the pages that it has."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.conf import settings
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from curves.models import Supply, SupplyPoint, User
from curves.rules.clock import local_date
from portal.http import Request
from portal.member.access import points_of
from portal.middleware import Handler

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
                links.append(Link(name, label, url, path.startswith(url)))
        return links

    def url_of(self, page_name: str | None) -> str:
        """That of the point's home if it has no such page."""
        pages = self.pages("")
        return next((page for page in pages if page.name == page_name), pages[0]).url


def places_of(person: User) -> list[Place]:
    """Points that are still supplied come first."""
    supplies = Supply.objects.filter(point=OuterRef("pk"))
    points = points_of(person).annotate(
        has_curves=Exists(supplies.filter(has_curves=True)),
        is_supplied=Exists(supplies.filter(last_date__gte=local_date(timezone.now()))),
    )
    return [Place(point, point.has_curves) for point in points.order_by("-is_supplied", "-has_curves", "code")]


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
