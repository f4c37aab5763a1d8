"""Who is calling. `auth=scoped(Scope.READ)` on a route puts the caller's token in `request.auth`."""

from django.http import HttpRequest
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from ninja.errors import HttpError, Throttled
from ninja.security import HttpBearer

from curves.models import SupplyPoint
from portal.api.errors import TooManyUnknownTokens
from portal.http import Request
from portal.models.tokens import Scope, Token
from portal.people.tokens import count_request, count_unknown, live_token


class ApiRequest(Request):
    """For type checking: a request whose token has been accepted."""

    auth: Token


class BearerToken(HttpBearer):
    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self.scope = scope

    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        now = timezone.now()
        if (found := live_token(token)) is None:
            if not count_unknown(request.META["REMOTE_ADDR"], now):
                raise TooManyUnknownTokens(wait=60 - now.second)
            return None
        if found.person and found.person.language and "Accept-Language" not in request.headers:
            translation.activate(found.person.language)
        if not count_request(found, now):
            raise Throttled(wait=60 - now.second)
        if self.scope not in found.scopes:
            raise HttpError(
                403, _("This token lacks the scope “%(scope)s”. Use one that has it.") % {"scope": self.scope}
            )
        return found


def scoped(scope: Scope) -> BearerToken:
    return BearerToken(scope)


def point_of(request: ApiRequest, code: str) -> SupplyPoint:
    """Another member's point is answered like one that does not exist."""
    point = request.auth.reachable_points().filter(code=code).first() if code.isalnum() else None
    if point is None:
        raise HttpError(404, _("This token reaches no supply point with that code. Check the code."))
    return point
