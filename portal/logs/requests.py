"""Each request has an id, in its log lines and in its answer."""

import logging
import secrets
import time

from django.http import HttpResponse

from portal.http import Handler, Request
from portal.logs.lines import work

logger = logging.getLogger(__name__)


def log_requests(get_response: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        fields = {"request_id": secrets.token_hex(8), "client": request.META.get("REMOTE_ADDR", "")}
        vars(request)["log_fields"] = fields
        previous, started_s = work.set(fields), time.perf_counter()
        try:
            response = get_response(request)
            outcome = {"status": response.status_code, "duration_ms": round(1000 * (time.perf_counter() - started_s))}
            logger.info("%s %s", request.method, request.path, extra={"fields": outcome})
        finally:
            work.reset(previous)
        response["X-Request-ID"] = fields["request_id"]
        return response

    return middleware
