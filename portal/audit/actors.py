"""Who is at work, and through which channel. Each way in says so once, and no use case has to."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse


class Actor(NamedTuple):
    channel: str
    name: str = ""
    person_id: int | None = None


_at_work: ContextVar[Actor | HttpRequest | None] = ContextVar("at_work", default=None)


@contextmanager
def acting(source: Actor | HttpRequest) -> Iterator[None]:
    previous = _at_work.set(source)
    try:
        yield
    finally:
        _at_work.reset(previous)


def current_actor() -> Actor:
    """Outside any request or job, it is one of Django's own commands, such as `shell`."""
    source = _at_work.get()
    return _behind(source) if isinstance(source, HttpRequest) else source or Actor("command")


def attribute_changes(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """The person is looked up only when something changes, so a page that reads pays nothing."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with acting(request):
            return get_response(request)

    return middleware


def _behind(request: HttpRequest) -> Actor:
    if token := getattr(request, "auth", None):
        return Actor("api", f"{token.person.email} ({token})" if token.person else str(token), token.person_id)
    channel = "admin" if request.resolver_match and "admin" in request.resolver_match.app_names else "page"
    return Actor(channel, request.user.get_username(), request.user.pk)
