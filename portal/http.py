from collections.abc import Callable
from datetime import datetime
from urllib.parse import urlsplit

from django.http import HttpRequest, HttpResponse
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.middleware import HtmxDetails

from curves.models import User


class Request(HttpRequest):
    """For type checking: a signed-in request, with what our middleware adds."""

    user: User
    htmx: HtmxDetails
    arrived_at: datetime
    viewed_by: User | None
    """Whoever of the staff is seeing the portal as `user`."""


Handler = Callable[[Request], HttpResponse]


def previous_page(request: HttpRequest) -> str | None:
    """The path and query of the page on which a link or form was used, if it is one of ours."""
    address = request.headers.get("Referer", "")
    if not url_has_allowed_host_and_scheme(address, request.get_host()):
        return None
    path = urlsplit(address)._replace(scheme="", netloc="").geturl()
    return path if url_has_allowed_host_and_scheme(path, None) else None
