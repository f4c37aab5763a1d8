"""Reading back what a point consumed."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from curves.db.prepared import prepared
from curves.models import ReadingDay, SupplyPoint
from curves.models.imports import IN_EFFECT, ON_RECORD
from curves.readings.packing import Row, unpack
from curves.rules.clock import Period
from curves.rules.readings import Record, Series, resolve


def read_record(point: SupplyPoint, period: Period, *, with_withdrawn: bool = False) -> Record:
    rows = _rows(point.pk, period.start, period.end, with_withdrawn=with_withdrawn)
    return unpack(list(map(Row._make, rows)))


def read_series(point: SupplyPoint, period: Period) -> Series:
    return resolve(read_record(point, period), period)


@prepared
def _rows(point_id: int, start: date, end: date, *, with_withdrawn: bool) -> QuerySet[ReadingDay, tuple[Any, ...]]:
    rows = ReadingDay.objects.filter(point=point_id, date__gte=start, date__lt=end).order_by("pk")
    return rows.filter(ON_RECORD if with_withdrawn else IN_EFFECT).values_list(*Row._fields)
