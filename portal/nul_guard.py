"""PostgreSQL can neither store a NUL nor search for one. Forms refuse it in what is posted, and this in addresses."""

from django.http import Http404, HttpResponse, HttpResponseBadRequest
from django.utils.translation import gettext as _

from portal.api.errors import failure
from portal.http import Handler, Request


def refuse_nul(get_response: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        if "\0" in request.path_info:
            raise Http404
        if not any("\0" in text for name, values in request.GET.lists() for text in (name, *values)):
            return get_response(request)
        cause = _("The address holds a NUL character, written as %(code)s. Remove it.") % {"code": "%00"}
        if request.path_info.startswith("/api/"):
            return failure(400, [cause])
        return HttpResponseBadRequest(cause, content_type="text/plain; charset=utf-8")

    return middleware
