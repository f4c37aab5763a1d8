from datetime import datetime

from django.utils import timezone

from curves.models import SupplyPoint
from curves.readings.compaction import compact_point, points_to_compact
from portal.jobs.celery import app
from portal.jobs.queue import enqueue


def sweep(now: datetime) -> None:
    for point_id in points_to_compact(now):
        enqueue(compact_readings, point_id)


@app.task
def compact_readings(point_id: int) -> None:
    compact_point(SupplyPoint.objects.get(pk=point_id), timezone.now())
