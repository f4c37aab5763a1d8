from datetime import datetime

from django.utils import timezone

from curves.models import SupplyPoint
from curves.readings.compaction import compact_point, points_to_compact
from portal.queue.backlog import Backlog, run_apart
from portal.queue.celery import app

POINTS_A_JOB = 50


def sweep(now: datetime) -> None:
    if points_to_compact(now):
        Backlog(compact_batch).start()


@app.task(name="portal.jobs.readings.compact_batch")
def compact_batch(turn: str) -> None:
    batch = Backlog(compact_batch).take_batch(turn, lambda: points_to_compact(timezone.now()), POINTS_A_JOB)
    run_apart(compact_readings, batch)


@app.task(name="portal.jobs.readings.compact_readings")
def compact_readings(point_id: int) -> None:
    compact_point(SupplyPoint.objects.get(pk=point_id), timezone.now())
