"""Writing packed rows directly. Building a model for each takes ten times as long."""

from collections.abc import Iterable

from django.db import connection

from curves.bulk import insert_values
from curves.models import ReadingDay, SupplyPoint
from curves.readings.packing import Row

COLUMNS = ("point_id", "awaits_compaction", *Row._fields)


def insert_rows(point: SupplyPoint, rows: Iterable[Row]) -> None:
    adapted = connection.ops.adapt_datetimefield_value
    values = [
        (point.pk, row.is_mergeable, day, source, first_quarter, available_at and adapted(available_at), *packed)
        for row in rows
        for day, source, first_quarter, available_at, *packed in [row]
    ]
    if values:
        insert_values(ReadingDay._meta.db_table, COLUMNS, values)
