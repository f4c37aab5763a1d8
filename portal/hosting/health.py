"""For a load balancer or a monitor. Neither needs an account, so neither tells more than yes or no."""

from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache

from curves.models import Member
from portal.queue.heartbeat import is_stale, last_tick

NO_DATABASE = "The database does not answer."


@never_cache
def health(request: HttpRequest) -> HttpResponse:
    """The broker is left out: members can still submit without it, so the site must stay in service."""
    try:
        Member.objects.exists()
    except Error:
        return _unwell(NO_DATABASE)
    return HttpResponse("ok\n", "text/plain")


@never_cache
def jobs_health(request: HttpRequest) -> HttpResponse:
    try:
        tick = last_tick()
    except Error:
        return _unwell(NO_DATABASE)
    if is_stale(tick, timezone.now()):
        return _unwell("Background jobs are not running.")
    return HttpResponse("ok\n", "text/plain")


def _unwell(cause: str) -> HttpResponse:
    return HttpResponse(f"{cause}\n", "text/plain", status=503)
