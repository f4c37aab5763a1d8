from datetime import datetime

from django.utils import timezone

from curves.models import SupplyPoint
from curves.planning.deadlines import points_awaiting_outcome, record_outcomes
from portal.jobs.celery import app
from portal.jobs.queue import enqueue


def sweep(now: datetime) -> None:
    for point in points_awaiting_outcome(now):
        enqueue(record_deadlines, point.pk)


@app.task
def record_deadlines(point_id: int) -> None:
    record_outcomes(SupplyPoint.objects.get(pk=point_id), timezone.now())
