"""Celery's worker and beat as threads of the server, on a broker in memory."""

from threading import Thread

from celery.beat import Scheduler, Service
from celery.worker import WorkController

from portal.queue.celery import app


def start_embedded_jobs() -> None:
    app.conf.update(CELERY_TASK_ALWAYS_EAGER=False, broker_transport_options={"polling_interval": 0.25})
    # Without late acknowledgement the worker takes the next job at once; a lost job comes back with the tick.
    app.conf.update(CELERY_TASK_ACKS_LATE=False)
    worker = WorkController(
        app=app, pool="solo", concurrency=1, prefetch_multiplier=0, without_gossip=True, without_mingle=True
    )
    beat = Service(app, scheduler_cls=Scheduler)
    Thread(target=worker.start, name="worker", daemon=True).start()
    Thread(target=beat.start, name="beat", daemon=True).start()
