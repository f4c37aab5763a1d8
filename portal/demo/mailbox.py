"""The demo has no mail server, so this page shows the mail that it has written to files."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from email import message_from_bytes, policy
from pathlib import Path

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from portal.http import Request

FILES_SHOWN = 50
# Django's file backend ends each message with a rule of dashes.
END_OF_MESSAGE = re.compile(rb"\n-{79}\n(?=Content-Type: |\Z)")
LINK = re.compile(r"https?://[^/\s]+(/(?:\w\S*)?)")


@dataclass(frozen=True)
class Letter:
    to: str
    subject: str
    sent_at: datetime
    body: str

    @property
    def lines(self) -> list[tuple[str, str | None]]:
        """Each with the path that it links to, if any: a path works whatever port the demo is on today."""
        return [(line, link[1] if (link := LINK.fullmatch(line)) else None) for line in self.body.splitlines()]


@never_cache
@require_safe
def mailbox(request: Request) -> HttpResponse:
    if not settings.IS_DEMO:
        raise Http404
    # A reset link opens an account, so a visitor from another machine must know the demo's password.
    if not request.user.is_authenticated and request.META.get("REMOTE_ADDR") not in ("127.0.0.1", "::1"):
        return redirect_to_login(request.path)
    return render(request, "demo/mailbox.html", {"letters": _latest_letters()})


def _latest_letters() -> list[Letter]:
    files = sorted(Path(settings.EMAIL_FILE_PATH).glob("*.log"), key=lambda file: file.stat().st_mtime_ns)
    # What follows the last rule is empty, or is still being written.
    sources = [source for file in files[-FILES_SHOWN:] for source in END_OF_MESSAGE.split(file.read_bytes())[:-1]]
    return [_letter(source) for source in reversed(sources)]


def _letter(source: bytes) -> Letter:
    message = message_from_bytes(source, policy=policy.default)
    sent_at = message["Date"].datetime
    # A date in "-0000" is UTC, but is read without a zone.
    sent_at = sent_at.replace(tzinfo=sent_at.tzinfo or UTC)
    return Letter(message["To"], message["Subject"].strip(), sent_at, message.get_content().strip())
