"""Working through a backlog of any length with one live message in the broker.

A round lists what waits and tries each key once, so what keeps failing cannot hold up the rest. Each job takes the next
batch, queues its successor and only then does its work. So every idle worker gets a batch, and any other job waits for
one batch at most.

Starting sends a copy of the message that should be waiting. Whichever arrives first does the work and passes the turn
on, which makes the others stale. So a slow message still counts, a lost one is replaced, and none piles up.

The cache holds the turn and the round. Losing them only repeats a look at what waits, which is in the database.
"""

import logging
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from django.core.cache import cache

from portal.queue.enqueue import enqueue
from portal.queue.failures import forget_failures

if TYPE_CHECKING:
    from celery import Task

logger = logging.getLogger(__name__)

Waiting = Callable[[], Iterable[Any]]
_KEPT_S = 24 * 3600


@dataclass(frozen=True)
class Backlog:
    task: "Task[Any, Any]"
    """It takes a turn, and then the arguments."""
    arguments: tuple[str, ...] = ()

    def start(self) -> None:
        """Ask for a round, after the one that may be under way."""
        # A failure is recorded under its turn, which may never come again. What it left undone still waits.
        forget_failures(self.task.name)
        cache.set(self._key("wanted"), True, _KEPT_S)
        enqueue(self.task, cache.get(self._key("turn"), ""), *self.arguments)

    def take_batch(self, turn: str, waiting: Waiting, size: int) -> list[Any]:
        """The round's next keys, whose work may have been done since they were listed. A stale message gets none."""
        if self.task.request.is_eager:
            # With no broker there is nobody to share with, and a successor would run before this job.
            return list(waiting())
        if cache.get(self._key("turn"), turn) != turn:
            return []
        keys = self._rest() or (list(waiting()) if cache.delete(self._key("wanted")) else [])
        batch = self._take(keys, size)
        if len(keys) > size or cache.has_key(self._key("wanted")):
            turn = uuid4().hex
            cache.set(self._key("turn"), turn, _KEPT_S)
            enqueue(self.task, turn, *self.arguments)
        return batch

    def take_all(self, turn: str, waiting: Waiting, size: int) -> Iterator[Any]:
        """For urgent work: each worker that joins the round stays until it is over."""
        batch = self.take_batch(turn, waiting, size)
        while batch:
            yield from batch
            batch = self._take(self._rest(), size)

    def _rest(self) -> list[Any]:
        return list(cache.get(self._key("rest"), []))

    def _take(self, keys: list[Any], size: int) -> list[Any]:
        if keys:
            cache.set(self._key("rest"), keys[size:], _KEPT_S)
        return keys[:size]

    def _key(self, part: str) -> str:
        return ":".join([self.task.name, *self.arguments, part])


def run_apart(job: "Task[Any, Any]", keys: Iterable[Any], *arguments: str) -> None:
    """Run a job here for each key. One that fails is a failed job of its own, which staff can run again."""
    for key in keys:
        try:
            job(key, *arguments)
        except Exception:
            logger.exception("%s failed for %s; the others go on", job.name, key)
