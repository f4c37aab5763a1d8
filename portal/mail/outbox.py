"""Mail is stored with the change that caused it and sent by a job, so a mail server's failure loses nothing."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import datetime, timedelta
from typing import Any

from django.core.mail import get_connection, send_mail
from django.db.models import F, QuerySet
from django.utils import timezone

from curves.models import User
from portal.mail.compose import compose
from portal.models import Mail
from portal.queue.backlog import Backlog, run_apart
from portal.queue.celery import app
from portal.queue.enqueue import enqueue

LONGEST_WAIT = timedelta(hours=1)
MAILS_A_JOB = 10
_recipients: ContextVar[list[str]] = ContextVar("recipients")


def post(person: User, name: str, path: str, now: datetime, *, about: str, context: Mapping[str, Any] = {}) -> None:
    """Send the mail `name` once for each `about`, however often this is called."""
    key = f"{name}:{about}"
    if not person.is_active or Mail.objects.filter(person=person, key=key).exists():
        return
    subject, body = compose(person, name, path, context)
    content = {"subject": subject, "body": body, "posted_at": now, "next_attempt_at": now}
    enqueue(deliver, Mail.objects.get_or_create(person=person, key=key, defaults=content)[0].pk)
    _recipients.get([]).append(str(person))


@contextmanager
def noting_recipients() -> Iterator[list[str]]:
    """Gives the names of those to whom the block posts mail."""
    previous = _recipients.set([])
    try:
        yield _recipients.get()
    finally:
        _recipients.reset(previous)


def sweep(now: datetime) -> None:
    if _due(now).exists():
        Backlog(deliver_batch).start()


@app.task(name="portal.mail.outbox.deliver_batch")
def deliver_batch(turn: str) -> None:
    run_apart(deliver, Backlog(deliver_batch).take_batch(turn, lambda: _due(timezone.now()), MAILS_A_JOB))


def _due(now: datetime) -> QuerySet[Mail, int]:
    return Mail.objects.filter(next_attempt_at__lte=now).order_by("pk").values_list("pk", flat=True)


@app.task(name="portal.mail.outbox.deliver")
def deliver(mail_id: int) -> None:
    now = timezone.now()
    due = Mail.objects.filter(pk=mail_id, next_attempt_at__lte=now)
    if (mail := due.select_related("person").first()) is None:
        return
    # Setting the next attempt claims this one, without holding a lock while the mail server thinks.
    again_at = now + min(timedelta(minutes=2 + mail.failures**2), LONGEST_WAIT)
    if not due.update(next_attempt_at=again_at):
        return
    stored, server = Mail.objects.filter(pk=mail_id), get_connection()
    try:
        server.open()
    except OSError as fault:
        # All that is due would fare the same, and a silent server would hold up the other jobs once for each.
        waiting = stored | Mail.objects.filter(next_attempt_at__lte=timezone.now())
        waiting.update(failures=F("failures") + 1, last_error=str(fault), next_attempt_at=again_at)
        return
    try:
        send_mail(mail.subject, mail.body, None, [mail.person.email], connection=server)
    except (OSError, ValueError) as fault:
        stored.update(failures=mail.failures + 1, last_error=str(fault))
    else:
        stored.update(sent_at=now, next_attempt_at=None)
    finally:
        with suppress(OSError):
            server.close()
