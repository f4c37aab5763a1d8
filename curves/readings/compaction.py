"""Merging the many small rows that live telemetry leaves, without losing a value, its order or when it came."""

from datetime import date, datetime, timedelta
from itertools import groupby

from django.db import transaction
from django.db.models import QuerySet

from curves.models import ReadingDay, SupplyPoint
from curves.readings.packing import Row, layers, repack, unpack_as_stored
from curves.rules.clock import local_date

# A day's last quarter-hours arrive after its midnight.
GRACE = timedelta(hours=1)


def points_to_compact(now: datetime) -> list[int]:
    return sorted({point_id for point_id, _ in _loose_days(now).values_list("point", "date").distinct()})


def compact_point(point: SupplyPoint, now: datetime) -> None:
    for day in sorted(_loose_days(now).filter(point=point).values_list("date", flat=True).distinct()):
        _compact_day(point, day)


def _loose_days(now: datetime) -> QuerySet[ReadingDay]:
    """Answered from a partial index, which holds little more than today's rows."""
    return ReadingDay.objects.filter(awaits_compaction=True, date__lt=local_date(now - GRACE))


@transaction.atomic
def _compact_day(point: SupplyPoint, day: date) -> None:
    point.lock()
    of_day = point.reading_days.filter(date=day)
    rows = {pk: Row(*values) for pk, *values in of_day.order_by("source", "pk").values_list("pk", *Row._fields)}
    # No value may pass a row that is left alone, so each run between two such rows is merged by itself.
    for (_, is_mergeable), run in groupby(rows, lambda pk: (rows[pk].source, rows[pk].is_mergeable)):
        if is_mergeable:
            _merge({pk: rows[pk] for pk in run})
    of_day.filter(awaits_compaction=True).update(awaits_compaction=False)


def _merge(rows: dict[int, Row]) -> None:
    """The merged rows take the first of the old keys, since the key is a row's place in the order of storing."""
    record, rank = unpack_as_stored(list(rows.values()))
    needed, keys = layers(record.quarter), list(rows)
    if len(needed) < len(keys):
        for pk, layer in zip(keys, needed, strict=False):
            ReadingDay.objects.filter(pk=pk).update(**repack(record[layer], rank[layer])._asdict())
        ReadingDay.objects.filter(pk__in=keys[len(needed) :]).delete()
