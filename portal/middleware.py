from django.http import HttpResponse
from django.utils import timezone, translation

from portal.hosting.arrivals import ARRIVED_AT
from portal.http import Handler, Request


def stamp_arrival(get_response: Handler) -> Handler:
    """A busy server must make nobody late. `orobie serve` has noted the time already; under another, it is now."""

    def middleware(request: Request) -> HttpResponse:
        request.arrived_at = request.META.get(ARRIVED_AT) or timezone.now()
        return get_response(request)

    return middleware


def use_own_language(get_response: Handler) -> Handler:
    """A person's chosen language follows them from one browser to the next."""

    def middleware(request: Request) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
            request.LANGUAGE_CODE = language
        return get_response(request)

    return middleware
