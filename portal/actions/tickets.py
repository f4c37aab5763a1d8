"""A hidden ticket tells one filling of a form from another, and says how far the audit trail had got by then."""

import re
import secrets
from typing import NamedTuple

from django.db.models import Max
from django.http import HttpRequest

from portal.models import AuditEntry

FIELD = "ticket"


class Ticket(NamedTuple):
    nonce: str
    last_entry_id: int

    def __str__(self) -> str:
        return f"{self.nonce}.{self.last_entry_id}"


def new_ticket() -> Ticket:
    return Ticket(secrets.token_hex(8), AuditEntry.objects.aggregate(last=Max("pk", default=0))["last"])


def ticket_sent(request: HttpRequest) -> Ticket | None:
    """None for a program that posts without having opened the page."""
    found = re.fullmatch(r"([0-9a-f]{16})\.([0-9]{1,18})", request.POST.get(FIELD, ""))
    return Ticket(found[1], int(found[2])) if found else None


def renew_ticket(request: HttpRequest) -> None:
    """The person is being told what has changed, so the form that they get back is up to date."""
    data = request.POST.copy()
    data[FIELD] = str(new_ticket())
    request.POST = data  # type: ignore[assignment]
