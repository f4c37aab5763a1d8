"""The state of the background jobs. A broker that is down or hung costs the page about a second."""

import threading
from datetime import datetime
from typing import Any

from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from kombu import Connection
from kombu.exceptions import OperationalError
from kombu.pidbox import Mailbox
from redis import RedisError

from portal.models import FailedJob
from portal.queue.celery import app
from portal.queue.heartbeat import is_stale, last_tick
from portal.staff.system.status.finding import Finding, Level

PATIENCE_S = 1


def broker_and_workers() -> tuple[Finding, Finding]:
    return _on_redis() if settings.REDIS_URL else _embedded()


def schedule(now: datetime) -> Finding:
    if (tick := last_tick()) is None:
        fact = _("It has not run yet.")
    else:
        fact = _("It runs each minute. Last run: %(moment)s.") % {
            "moment": date_format(timezone.localtime(tick), "SHORT_DATETIME_FORMAT")
        }
    if not is_stale(tick, now):
        return Finding(Level.WELL, fact)
    if settings.REDIS_URL:
        return Finding(Level.FAULT, fact, _("It needs “orobie beat”, Redis and a free worker. It then catches up."))
    return Finding(Level.FAULT, fact, _("Unless a long job is running, restart “orobie serve”. It then catches up."))


def failed_jobs() -> Finding:
    link = reverse("admin:portal_failedjob_changelist")
    if count := FailedJob.objects.count():
        fact = _("Jobs whose last run broke off: %(count)s.") % {"count": count}
        return Finding(Level.WARNING, fact, _("Open one to read its error and run it again."), link)
    return Finding(Level.WELL, _("No job is failing."), link=link)


def _embedded() -> tuple[Finding, Finding]:
    with app.connection_for_read() as connection:
        broker = Finding(Level.WELL, _("Inside the server. Jobs waiting: %(count)s.") % {"count": _waiting(connection)})
    if any(thread.name == "worker" for thread in threading.enumerate()):
        return broker, Finding(Level.WELL, _("One, inside the server."))
    return broker, Finding(Level.FAULT, _("None runs inside this server."), _("Start the site with “orobie serve”."))


def _on_redis() -> tuple[Finding, Finding]:
    limits = {"socket_connect_timeout": PATIENCE_S, "socket_timeout": PATIENCE_S, "max_retries": 0}
    try:
        with app.connection_for_read(settings.REDIS_URL, transport_options=limits) as connection:
            waiting = _waiting(connection)
            # `app.control.ping` would send on a pooled connection, which has no time limit.
            workers = Mailbox(app.conf.control_exchange, "fanout", connection, accept=["json"])
            replies = workers.multi_call("ping", timeout=PATIENCE_S) or []
    except (OperationalError, RedisError):
        remedy = _("Start it, or check REDIS_URL. Members can still confirm their curves.")
        return (
            Finding(Level.FAULT, _("Redis does not answer."), remedy),
            Finding(Level.WARNING, _("They cannot be reached without Redis.")),
        )
    broker = Finding(Level.WELL, _("Redis answers. Jobs waiting: %(count)s.") % {"count": waiting})
    if names := sorted(name for reply in replies for name in reply):
        return broker, Finding(Level.WELL, _("Answering: %(names)s.") % {"names": ", ".join(names)})
    return broker, Finding(Level.FAULT, _("No worker answers."), _("Start “orobie worker”."))


def _waiting(connection: Connection) -> int:
    # Declaring a queue is how kombu asks for its length.
    channel: Any = connection.default_channel
    return sum(channel.queue_declare(name).message_count for name in app.amqp.queues)
