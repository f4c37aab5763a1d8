from datetime import datetime

from django.utils import timezone

from curves.models import SupplyPoint
from curves.planning.deadlines import points_awaiting_outcome, record_outcomes
from portal.queue.backlog import Backlog, run_apart
from portal.queue.celery import app

POINTS_A_JOB = 100


def sweep(now: datetime) -> None:
    if points_awaiting_outcome(now):
        Backlog(record_batch).start()


@app.task(name="portal.jobs.deadlines.record_batch")
def record_batch(turn: str) -> None:
    def waiting() -> list[int]:
        return [point.pk for point in points_awaiting_outcome(timezone.now())]

    run_apart(record_deadlines, Backlog(record_batch).take_batch(turn, waiting, POINTS_A_JOB))


@app.task(name="portal.jobs.deadlines.record_deadlines")
def record_deadlines(point_id: int) -> None:
    record_outcomes(SupplyPoint.objects.get(pk=point_id), timezone.now())
