"""Importing in the background, and watching the inbox."""

from datetime import datetime, timedelta

from django.conf import settings
from django.core.files import locks
from django.utils import timezone

from curves.models import Import
from portal.imports.batches import carry_out
from portal.imports.inbox import take, waiting_files
from portal.queue.celery import app
from portal.queue.enqueue import enqueue

STALLED = timedelta(minutes=5)


def sweep(now: datetime) -> None:
    for batch in Import.objects.filter(state=Import.State.QUEUED, progress_at__lt=now - STALLED).order_by("pk"):
        enqueue(run_import, batch.pk)
    if waiting_files(now):
        enqueue(empty_inbox)


@app.task(name="portal.jobs.imports.run_import")
def run_import(batch_id: int) -> None:
    carry_out(batch_id, timezone.now)


@app.task(name="portal.jobs.imports.empty_inbox")
def empty_inbox() -> None:
    """One file at a time and one worker at a time, because their order matters."""
    with (settings.INBOX / ".lock").open("wb") as held:
        if not locks.lock(held, locks.LOCK_EX | locks.LOCK_NB):
            return
        for path in waiting_files(timezone.now()):
            if batch := take(path, timezone.now()):
                carry_out(batch.pk, timezone.now)
