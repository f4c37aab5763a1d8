from datetime import datetime

from django.http import HttpRequest
from django_htmx.middleware import HtmxDetails

from curves.models import User


class Request(HttpRequest):
    """For type checking: a signed-in request, with what our middleware adds."""

    user: User
    htmx: HtmxDetails
    arrived_at: datetime
    viewed_by: User
    """Set only while one of the staff sees the portal as `user`."""
