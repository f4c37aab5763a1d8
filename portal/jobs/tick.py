"""The whole schedule: each minute, every sweep asks the database what is due and queues it."""

import logging

from django.conf import settings
from django.utils import timezone

from portal.actions import background
from portal.demo import meters
from portal.jobs import billing, deadlines, imports, instructions, notices, quality, readings
from portal.mail import outbox
from portal.queue.celery import app
from portal.queue.failures import watched
from portal.queue.heartbeat import note_tick

logger = logging.getLogger(__name__)

SWEEPS = [
    imports.sweep,
    deadlines.sweep,
    instructions.sweep,
    billing.sweep,
    readings.sweep,
    quality.sweep,
    notices.sweep,
    outbox.sweep,
    background.sweep,
]


@app.task(name="portal.jobs.tick.tick")
def tick() -> None:
    now = timezone.now()
    for sweep in [meters.report, *SWEEPS] if settings.IS_DEMO else SWEEPS:
        try:
            with watched(f"{sweep.__module__}.{sweep.__name__}", is_sweep=True):
                sweep(now)
        except Exception:
            logger.exception("The sweep of %s failed; the others go on", sweep.__module__)
    note_tick(now)
