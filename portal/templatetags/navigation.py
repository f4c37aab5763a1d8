from typing import Any

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from curves.models import User
from portal.member.navigation import Link, current_place, places_of

register = template.Library()


@register.inclusion_tag("frame/header.html", takes_context=True)
def site_header(context: template.Context) -> dict[str, Any]:
    """The page for a server error has no request, and then the header reads nothing from the database."""
    request, person = context.get("request"), context.get("user")
    header: dict[str, Any] = {"request": request, "is_demo": settings.IS_DEMO, "languages": settings.LANGUAGES}
    if request is None or not isinstance(person, User):
        return header
    places, tabs = places_of(person), []
    header["has_curves"] = any(place.has_curves for place in places)
    if here := current_place(request, places, context.get("point")):
        tabs = here.pages(request.path)
        header["contract_url"] = reverse("contract", args=[here.point.code])
        page_name = next((tab.name for tab in tabs if tab.is_current), None)
        if page_name and len(places) > 1:
            header |= {"point": here.point, "switches": [(place.point, place.url_of(page_name)) for place in places]}
    elif person.member_id:
        tabs = [Link("home", _("Home"), reverse("home"), request.path == reverse("home"))]
    if person.member_id:
        url = reverse("statements")
        tabs.append(Link("statements", _("Statements"), url, request.path.startswith((url, "/documents/"))))
    if person.is_officer:
        sums, members = reverse("officer_home"), reverse("officer_members")
        tabs.append(Link("consortium", _("Consortium"), sums, request.path == sums))
        tabs.append(Link("members", _("Members and points"), members, request.path.startswith(members)))
    if person.is_staff:
        tabs.append(Link("admin", _("Administration"), reverse("admin:index"), is_current=False))
    return header | {"person": person, "tabs": tabs}
