"""Working through a backlog of any length with one message in the broker.

Each job takes the next batch, queues its successor and only then does its work. So every idle worker gets a batch,
and any other job waits for one batch at most. Starting again replaces the run and keeps its place: no message piles
up, a run that a crash ended goes on at once, and what keeps failing cannot hold up the rest.

The cache holds the run and its place. Losing either only repeats a look at what waits, which is in the database.
"""

from typing import TYPE_CHECKING, Any, NamedTuple
from uuid import uuid4

from django.core.cache import cache
from django.db.models import QuerySet

from portal.jobs.failures import forget_failures
from portal.jobs.queue import enqueue

if TYPE_CHECKING:
    from celery import Task


class Run(NamedTuple):
    name: str
    has_seen_start: bool = False
    """One that took over midway goes round again, for what lies before its place."""


def start(task: "Task[Any, Any]", waiting: QuerySet[Any], *arguments: object) -> None:
    """`task` takes a run and `arguments`, and passes both to `take_batch`."""
    # A failure is recorded under its run, which never comes again. What it left undone still waits.
    forget_failures(task.name)
    if waiting.exists():
        run = Run(uuid4().hex)
        cache.set(f"{task.name}:run", run.name, None)
        enqueue(task, list(run), *arguments)


def take_batch(
    task: "Task[Any, Any]", message: list[Any], *arguments: object, waiting: QuerySet[Any], key: str, size: int
) -> list[Any]:
    """The next values of `key` among what waits. Empty once another run has replaced this one."""
    keys = waiting.order_by(key).values_list(key, flat=True).distinct()
    if task.request.is_eager:
        # With no broker there is nobody to share with, and a successor would run before this job.
        return list(keys)
    run, place = Run(*message), f"{task.name}:place"
    if cache.get(f"{task.name}:run") != run.name:
        return []
    if (after := cache.get(place)) is None:
        run = run._replace(has_seen_start=True)
    else:
        keys = keys.filter(**{f"{key}__gt": after})
    found = list(keys[: size + 1])
    batch, has_more = found[:size], len(found) > size
    if has_more:
        cache.set(place, batch[-1], None)
    else:
        cache.delete(place)
    if has_more or not run.has_seen_start:
        enqueue(task, list(run), *arguments)
    return batch
