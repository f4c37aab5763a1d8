"""Reading back what a point consumed."""

from curves.models import SupplyPoint
from curves.models.imports import IN_EFFECT, ON_RECORD
from curves.readings.packing import Row, unpack
from curves.rules.clock import Period
from curves.rules.readings import Record, Series, resolve


def read_record(point: SupplyPoint, period: Period, *, with_withdrawn: bool = False) -> Record:
    rows = point.reading_days.filter(date__gte=period.start, date__lt=period.end).order_by("pk")
    rows = rows.filter(ON_RECORD if with_withdrawn else IN_EFFECT)
    return unpack([Row(*values) for values in rows.values_list(*Row._fields)])


def read_series(point: SupplyPoint, period: Period) -> Series:
    return resolve(read_record(point, period), period)
