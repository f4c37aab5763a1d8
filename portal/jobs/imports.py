"""Importing in the background, and watching the inbox."""

from contextlib import suppress
from datetime import datetime, timedelta

from django.conf import settings
from django.core.files import locks
from django.utils import timezone

from curves.models import Import
from curves.refusals import Refusal
from portal.imports import rereading
from portal.imports.batches import carry_out
from portal.imports.inbox import take, waiting_files
from portal.imports.waiting import due_for_a_try, take_up, waiting_data
from portal.queue.backlog import Backlog, run_apart
from portal.queue.celery import app
from portal.queue.enqueue import enqueue

STALLED = timedelta(minutes=5)
FILES_A_JOB = 10
Rereading = Import.Rereading


def sweep(now: datetime) -> None:
    for batch in Import.objects.filter(state=Import.State.QUEUED, progress_at__lt=now - STALLED).order_by("pk"):
        enqueue(run_import, batch.pk)
    if waiting_files(now):
        enqueue(empty_inbox)
    if due_for_a_try():
        Backlog(take_up_batch).start()
    if _to_read_again():
        start_rereading()


def start_rereading() -> None:
    Backlog(reread_batch).start()


def _to_read_again() -> list[int]:
    listed = rereading.imports_that_are(Rereading.UNCHECKED, Rereading.ASKED)
    return list(listed.order_by("pk").values_list("pk", flat=True))


@app.task(name="portal.jobs.imports.reread_batch")
def reread_batch(turn: str) -> None:
    run_apart(reread_import, Backlog(reread_batch).take_batch(turn, _to_read_again, FILES_A_JOB))


@app.task(name="portal.jobs.imports.reread_import")
def reread_import(batch_id: int) -> None:
    """Check an import, or read it again if staff have asked for that."""
    batch = Import.objects.get(pk=batch_id)
    if batch.rereading == Rereading.UNCHECKED:
        rereading.check(batch, timezone.now())
    elif batch.rereading == Rereading.ASKED:
        rereading.read_again_or_recheck(batch, batch.read_again_by, timezone.now())


@app.task(name="portal.jobs.imports.take_up_batch")
def take_up_batch(turn: str) -> None:
    run_apart(take_up_waiting, Backlog(take_up_batch).take_batch(turn, due_for_a_try, FILES_A_JOB))


@app.task(name="portal.jobs.imports.take_up_waiting")
def take_up_waiting(entry_id: int) -> None:
    if entry := waiting_data().filter(pk=entry_id).first():
        # The entry keeps the cause of a refusal.
        with suppress(Refusal):
            carry_out(take_up(entry, timezone.now()).pk, timezone.now)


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
