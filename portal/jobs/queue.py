import logging
from typing import TYPE_CHECKING, Any

from django.db import transaction
from kombu.exceptions import OperationalError

if TYPE_CHECKING:
    from celery import Task

logger = logging.getLogger(__name__)


def enqueue(task: "Task[Any, Any]", *arguments: object) -> None:
    """Queue a job once the transaction commits. If the broker is down, the request goes on and a tick catches up."""

    def send() -> None:
        try:
            task.apply_async(arguments, retry=False)
        except OperationalError:
            logger.exception("Could not queue %s", task.name)

    transaction.on_commit(send)
