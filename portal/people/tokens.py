"""Making, recognising, counting and revoking API tokens. A secret has 256 random bits, so a fast hash is enough."""

import secrets
from collections.abc import Collection
from datetime import datetime
from hashlib import sha256

from django.core.cache import cache
from django.db import transaction
from django.db.models import Case, F, Q, Value, When
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from curves.models import SupplyPoint, User
from curves.refusals import Refusal
from portal.models.tokens import REQUESTS_PER_MINUTE, Scope, Token

PERSONAL_SCOPES = (Scope.READ, Scope.DOCUMENTS, Scope.CURVES)
MAX_PERSONAL_TOKENS = 10
UNKNOWN_PER_MINUTE = 20
ALREADY_MADE = gettext_lazy(
    "This token was made already, and its secret is shown only once. If you did not get to copy it, revoke the token"
    " and make another."
)


@transaction.atomic
def issue_token(
    name: str,
    scopes: Collection[str],
    *,
    now: datetime,
    person: User | None = None,
    points: Collection[SupplyPoint] = (),
    all_points: bool = False,
    by: User | None = None,
    requests_per_minute: int = REQUESTS_PER_MINUTE,
) -> tuple[Token, str]:
    """A person's token or, with no person, a gateway's. The secret is returned this once, and never stored."""
    causes = _objections_to_personal(person, scopes) if person else _objections_to_gateway(scopes, points, all_points)
    if causes:
        raise Refusal(*causes)
    secret = f"orb_{secrets.token_urlsafe(32)}"
    token = Token.objects.create(
        name=name,
        scopes=[scope for scope in Scope.values if scope in scopes],
        person=person,
        member=person.member if person else None,
        all_points=all_points,
        prefix=secret[:10],
        secret_hash=_hashed(secret),
        issued_by=by or person,
        issued_at=now,
        requests_per_minute=requests_per_minute,
    )
    token.points.set(points)
    return token, secret


def revoke_token(token: Token, now: datetime) -> None:
    Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=now)


def live_token(secret: str) -> Token | None:
    token = Token.objects.select_related("person").filter(secret_hash=_hashed(secret)).first()
    return token if token and token.is_live else None


def count_request(token: Token, now: datetime) -> bool:
    """Whether the token may make one more request this minute. One statement, so that processes cannot race."""
    new_minute = Q(last_used_at=None) | Q(last_used_at__lt=now.replace(second=0, microsecond=0))
    allowed = Token.objects.filter(new_minute | Q(request_count__lt=F("requests_per_minute")), pk=token.pk)
    return bool(
        allowed.update(
            request_count=Case(When(new_minute, then=1), default=F("request_count") + 1),
            # A request that waited must not turn the minute back.
            last_used_at=Case(When(last_used_at__gt=now, then=F("last_used_at")), default=Value(now)),
        )
    )


def count_unknown(address: str, now: datetime) -> bool:
    """Whether this address may try one more dead token this minute. Past its limit, it causes no more writing."""
    turns = [f"unknown-token:{address}:{now:%H%M}:{turn}" for turn in range(UNKNOWN_PER_MINUTE)]
    taken = cache.get_many(turns)
    return any(cache.add(turn, True, timeout=120) for turn in turns if turn not in taken)


def _objections_to_personal(person: User, scopes: Collection[str]) -> list[str]:
    causes = []
    if person.member_id is None:
        causes.append(_("Only a member's people have tokens of their own. Staff make gateway tokens in the admin."))
    if not scopes or not set(scopes) <= set(PERSONAL_SCOPES):
        causes.append(_("Choose what the token may do: read data, read documents or submit curves."))
    if Token.objects.filter(person=person, revoked_at=None, member=person.member_id).count() >= MAX_PERSONAL_TOKENS:
        causes.append(_("You already have %(count)s tokens. Revoke one first.") % {"count": MAX_PERSONAL_TOKENS})
    return causes


def _objections_to_gateway(scopes: Collection[str], points: Collection[SupplyPoint], all_points: bool) -> list[str]:
    causes = []
    if set(scopes) != {Scope.TELEMETRY}:
        causes.append(_("A gateway's token can only send readings."))
    if bool(points) == all_points:
        causes.append(_("Choose either some supply points or all of them."))
    return causes


def _hashed(secret: str) -> str:
    return sha256(secret.encode()).hexdigest()
