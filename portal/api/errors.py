"""Every failure has one shape: a code for programs, and all its causes for people."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, Throttled, ValidationError
from pydantic import BaseModel, Field

from curves.refusals import Refusal
from portal.http import Handler, Request

MAX_CAUSES = 200
CODES = {
    400: "malformed",
    401: "unauthenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    413: "too_large",
    422: "refused",
    429: "rate_limited",
}


class TooManyUnknownTokens(Throttled):
    pass


class Failure(BaseModel):
    error: str = Field(examples=list(CODES.values()))
    causes: list[str]


def failure(status: int, causes: Iterable[str]) -> HttpResponse:
    listed = list(causes)
    if len(listed) > MAX_CAUSES:
        listed[MAX_CAUSES:] = [_("There are %(count)s more problems.") % {"count": len(listed) - MAX_CAUSES}]
    return JsonResponse({"error": CODES.get(status, "failed"), "causes": listed}, status=status)


def answer_failures(api: NinjaAPI) -> None:
    for kind in (Refusal, ValidationError, HttpError, Http404, RequestDataTooBig):
        api.add_exception_handler(kind, _answer)


def keep_to_json(get_response: Handler) -> Handler:
    """Middleware, for what fails before a route is reached or beyond its handlers. Nothing of the API is cached."""

    def middleware(request: Request) -> HttpResponse:
        response = get_response(request)
        if not request.path_info.startswith("/api/"):
            return response
        if response.status_code >= 400 and not response.get("Content-Type", "").startswith("application/json"):
            response.content = failure(response.status_code, [_general_cause(response.status_code)]).content
            response["Content-Type"], response["Content-Length"] = "application/json", len(response.content)
        add_never_cache_headers(response)
        return response

    return middleware


def _answer(request: HttpRequest, error: Any) -> HttpResponse:
    match error:
        case Refusal():
            return failure(422, error.causes)
        case ValidationError():
            return failure(422, map(_located, error.errors))
        case Http404():
            return failure(404, [_general_cause(404)])
        case RequestDataTooBig():
            limit = _("The body is larger than %(limit)s bytes. Send it in parts.")
            return failure(413, [limit % {"limit": settings.DATA_UPLOAD_MAX_MEMORY_SIZE}])
        case AuthenticationError():
            response = failure(401, [_("Send a token that is in force, in the header “Authorization: Bearer TOKEN”.")])
            response["WWW-Authenticate"] = "Bearer"
            return response
        case Throttled():
            cause = _("This token has used its requests for this minute. Try again in %(seconds)s s.")
            if isinstance(error, TooManyUnknownTokens):
                cause = _("Too many tokens that are not in force came from your address. Check the token.")
            response = failure(429, [cause % {"seconds": error.wait}])
            response["Retry-After"] = str(error.wait)
            return response
        case HttpError(status_code=400) if error.__cause__:
            return failure(400, [_("The body is not valid JSON: %(fault)s") % {"fault": error.__cause__}])
    return failure(error.status_code, [error.message])


def _located(error: dict[str, Any]) -> str:
    """Such as `values_kwh[3]: ...`. A place begins with the part of the request and, in a body, our argument."""
    source, *steps = error["loc"]
    place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps[source == "body" :])
    return f"{place.removeprefix('.') or source}: {error['msg'].removeprefix('Value error, ')}"


def _general_cause(status: int) -> str:
    if status == 404:
        return _("There is nothing at this address. The routes are listed at /api/v1/docs.")
    if status == 405:
        return _("This address does not take that method. The Allow header lists those it does.")
    return _("The portal could not answer this request. If it happens again, tell the supplier.")
