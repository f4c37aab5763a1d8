from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpResponseBase

from portal.http import Request
from portal.ui.access import View


def officer_view(view: View) -> View:
    """For anyone but the consortium's officer, the page does not exist."""

    @wraps(view)
    def for_officer(request: Request, **arguments: Any) -> HttpResponseBase:
        if not request.user.is_officer:
            raise Http404
        return view(request, **arguments)

    return login_required(for_officer)
