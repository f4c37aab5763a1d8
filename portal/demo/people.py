"""Who can sign in to the demo."""

import secrets
from dataclasses import dataclass

from django.contrib.auth.hashers import check_password, make_password

from curves import codes
from curves.models import User
from portal.demo.factories import FACTORIES
from portal.demo.sites import OWNER

VIEWER = "viewer@example.com"
STAFF = "staff@example.com"
OFFICER = "officer@example.com"
OPERATIONS = "operations@example.com"
BILLING = "billing@example.com"
ROLES = {
    FACTORIES[0].email: f"{FACTORIES[0].name}: {FACTORIES[0].shows}",
    VIEWER: f"{FACTORIES[0].name}: can only look",
    STAFF: "the supplier's staff",
    OFFICER: "the consortium's officer",
    OPERATIONS: "staff: members, curves and readings, but no prices",
    BILLING: "staff: prices, documents and payments",
} | {factory.email: f"{factory.name}: {factory.shows}" for factory in (*FACTORIES, OWNER)}


@dataclass(frozen=True)
class SignIn:
    email: str
    role: str
    code: str


def draw_password() -> str:
    """Easy to read off a terminal and to type on a phone."""
    return "-".join("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz") for _ in range(4)) for _ in range(3))


def restore_sign_ins(password: str, known_codes: dict[str, str]) -> list[SignIn]:
    """Make what is about to be printed true, whatever was changed or locked during the last run."""
    people = User.objects.filter(email__in=ROLES, is_active=True)
    hashes = set(people.values_list("password", flat=True))
    # One hash serves all, since each takes a third of a second. A new one would sign everybody out.
    if len(hashes) != 1 or not check_password(password, hashes.pop()):
        people.update(password=make_password(password))
    by_email = people.in_bulk(field_name="email")
    return [
        SignIn(email, role, _working_code(by_email[email], known_codes.get(email, "")))
        for email, role in ROLES.items()
        if email in by_email
    ]


def _working_code(person: User, known: str) -> str:
    if codes.authorisation_of(person) is None:
        return ""
    if codes.objection_to_code(person, known) is None:
        return known
    codes.issue_code(person)
    return codes.collect_code(person)
