"""Reading back what a point consumed."""

from curves.models import ReadingDay, SupplyPoint
from curves.models.imports import IN_EFFECT, ON_RECORD
from curves.readings.packing import Row, unpack
from curves.rules.clock import Period
from curves.rules.readings import Record, Series, resolve


def read_record(point: SupplyPoint, period: Period, *, with_withdrawn: bool = False) -> Record:
    days = ReadingDay.objects.filter(point=point, date__gte=period.start, date__lt=period.end).order_by("pk")
    rows = days.filter(ON_RECORD if with_withdrawn else IN_EFFECT).values_list(*Row._fields)
    return unpack(list(map(Row._make, rows)))


def read_series(point: SupplyPoint, period: Period) -> Series:
    return resolve(read_record(point, period), period)
