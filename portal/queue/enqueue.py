import logging
from typing import TYPE_CHECKING, Any

from django.db import transaction
from kombu.exceptions import OperationalError
from kombu.pools import producers

if TYPE_CHECKING:
    from celery import Task

logger = logging.getLogger(__name__)

# Left to itself, Celery tries a stopped Redis for seconds and waits for a silent one for ever, holding a web thread.
IMPATIENT = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 1}


def enqueue(task: "Task[Any, Any]", *arguments: object) -> None:
    """Queue a job once the transaction commits. If the broker is down, the request goes on and a tick catches up."""

    def send() -> None:
        try:
            with producers[task.app.connection_for_write(transport_options=IMPATIENT)].acquire(block=True) as producer:
                task.apply_async(arguments, retry=False, producer=producer)
        except OperationalError:
            logger.exception("Could not queue %s", task.name)

    transaction.on_commit(send)
