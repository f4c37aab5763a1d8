"""Writing packed rows in each database's quickest way. Building a model for each takes ten times as long."""

from collections.abc import Iterable

from django.db import connection

from curves.models import ReadingDay, SupplyPoint
from curves.readings.packing import Row

COLUMNS = ("point_id", "awaits_compaction", *Row._fields)


def insert_rows(point: SupplyPoint, rows: Iterable[Row]) -> None:
    quoted, adapted = connection.ops.quote_name, connection.ops.adapt_datetimefield_value
    target = f"{quoted(ReadingDay._meta.db_table)} ({', '.join(map(quoted, COLUMNS))})"
    values = [
        (point.pk, row.is_mergeable, day, source, first_quarter, available_at and adapted(available_at), *packed)
        for row in rows
        for day, source, first_quarter, available_at, *packed in [row]
    ]
    if not values:
        return
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for each in values:
                    copy.write_row(each)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(COLUMNS))})", values)
