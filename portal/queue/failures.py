"""Keeping a row for each job that is failing, until it next succeeds."""

import json
import logging
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from django.db import DatabaseError
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from curves.redaction import redact
from curves.refusals import Refusal
from portal.audit.jobs import AttributedTask
from portal.logs import jobs  # noqa: F401
from portal.models import FailedJob
from portal.queue.celery import TICK, app
from portal.queue.enqueue import enqueue

logger = logging.getLogger(__name__)

_ERROR_LENGTH = 500


class WatchedTask(AttributedTask):
    """The base of every task. Celery's failure signal would miss those that run eagerly or are called directly."""

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        with watched(self.name, args, kwargs):
            return super().__call__(*args, **kwargs)


@contextmanager
def watched(
    name: str, args: Sequence[object] = (), kwargs: Mapping[str, object] | None = None, *, is_sweep: bool = False
) -> Iterator[None]:
    arguments = json.dumps([args, kwargs or {}], sort_keys=True, default=str)
    try:
        yield
    except Exception as error:
        try:
            _record(name, arguments, error, timezone.now(), is_sweep=is_sweep)
        except DatabaseError:
            logger.exception("Could not record the failure of %s", name)
        raise
    forget_failures(name, arguments=arguments)


def forget_failures(name: str, **which: str) -> None:
    # Reading first spares every healthy job SQLite's write lock.
    if (earlier := FailedJob.objects.filter(name=name, **which)).exists():
        earlier.delete()


def retry(job: FailedJob) -> None:
    app.loader.import_default_modules()
    args, kwargs = json.loads(job.arguments)
    if (task := app.tasks.get(TICK if job.is_sweep else job.name)) is None or kwargs:
        raise Refusal(_("This job cannot be run again from here. Delete its record once you have dealt with it."))
    enqueue(task, *args)


def _record(name: str, arguments: str, error: Exception, now: datetime, *, is_sweep: bool) -> None:
    # PostgreSQL stores no NUL, and an error may quote a broken file.
    latest = {
        "error": redact(f"{type(error).__name__}: {error}")[:_ERROR_LENGTH].replace("\0", ""),
        "traceback": redact("".join(traceback.format_exception(error))).replace("\0", ""),
        "last_failed_at": now,
    }
    FailedJob.objects.update_or_create(
        name=name,
        arguments=arguments,
        defaults=latest | {"failures": F("failures") + 1},
        create_defaults=latest | {"first_failed_at": now, "is_sweep": is_sweep},
    )
