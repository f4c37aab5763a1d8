"""A distributor's history in bulk. It is packed before the transaction starts, and mostly stored just as it is."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from django.db import transaction

from curves.models import SupplyPoint
from curves.models.imports import IN_EFFECT
from curves.readings.packing import Row, pack, unpack
from curves.readings.store import add_rows, check_range, insert_rows, store_readings
from curves.rules.readings import Readings, Source


def pack_history(readings: Readings) -> list[Row]:
    if len(readings):
        check_range(readings)
    return list(pack(readings.with_estimates_ranked().in_order(), Source.DISTRIBUTOR, None))


@transaction.atomic(savepoint=False)
def store_history(point: SupplyPoint, rows: Sequence[Row], now: datetime, *, is_new: bool = False) -> int:
    """The same as `store_readings` with `as_history`. Of two values for one quarter-hour, the later counts.

    `is_new` says that the point was made in this transaction and has no readings, which saves asking.
    """
    if rows and all(earlier.date < later.date for earlier, later in pairwise(rows)):
        count = sum(len(row.flags) - row.flags.count(0) for row in rows)
        if is_new:
            insert_rows(point, rows)
            return count
        point.lock()
        stored = point.reading_days.filter(IN_EFFECT, date__range=(rows[0].date, rows[-1].date))
        if not stored.exists():
            add_rows(point, rows, now)
            return count
        if list(stored.filter(source=Source.DISTRIBUTOR).order_by("pk").values_list(*Row._fields)) == list(rows):
            return 0
    return store_readings(point, unpack(rows), Source.DISTRIBUTOR, now, as_history=True)
