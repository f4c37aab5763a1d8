"""The one way in for readings."""

from collections.abc import Sequence
from dataclasses import fields
from datetime import datetime

import numpy as np
from django.db import connection, transaction
from django.utils.translation import gettext as _

from curves import wording
from curves.db.bulk import insert_values
from curves.models import Import, ReadingDay, SupplyPoint
from curves.readings.packing import Row, layers, pack
from curves.readings.series import read_record
from curves.refusals import Refusal
from curves.rules.clock import Mask, local_date
from curves.rules.readings import MAX_QUARTER_WH, NO_VALUE, Readings, Source


@transaction.atomic
def store_readings(
    point: SupplyPoint,
    readings: Readings,
    source: Source,
    now: datetime,
    *,
    as_history: bool = False,
    batch: Import | None = None,
) -> int:
    """Store what differs from that source's last word, and return in how many quarter-hours that word changes.

    A value that a stronger one outranks, such as an original that comes after its correction, is only put on record.

    With `as_history`, the first value that a quarter-hour ever gets counts as available as soon as it was measured.
    """
    if not len(readings):
        return 0
    check_range(readings)
    point.lock()
    if len(corrected := readings.beneath_estimates()):
        store_readings(point, corrected, source, now, as_history=as_history, batch=batch)
    known = read_record(point, readings.period)
    readings = readings.in_order()
    said = known[known.source == source]
    last_word = said.in_order()
    outranked = _outranked(readings, said)
    # A value that only repeats an import's is stored again, or withdrawing that import would take it too.
    repeated = _repeats(readings, last_word[last_word.batch_id == 0])
    if outranked.any():
        lasting = said[said.batch_id == 0]
        for layer in layers(lasting.quarter):
            repeated |= outranked & _repeats(readings, lasting[layer])
    news = readings[~repeated]
    backdated = ~np.isin(news.quarter, known.quarter) & as_history
    rows = [*pack(news[backdated], source, None), *pack(news[~backdated], source, now)]
    add_rows(point, [row._replace(batch_id=batch.pk) for row in rows] if batch else rows, now)
    return int((~outranked & ~_repeats(readings, last_word, but="revision")).sum())


def add_rows(point: SupplyPoint, rows: Sequence[Row], now: datetime) -> None:
    """The caller holds the point's lock."""
    insert_rows(point, rows)
    # Today's readings are in no period that has ended, so live telemetry does not keep settlement busy.
    if any(row.date < local_date(now) for row in rows):
        point.mark_changed()


def insert_rows(point: SupplyPoint, rows: Sequence[Row]) -> None:
    """Directly: building a model for each takes ten times as long."""
    adapted = connection.ops.adapt_datetimefield_value
    values = [
        (point.pk, row.is_mergeable, day, source, first_quarter, available_at and adapted(available_at), *packed)
        for row in rows
        for day, source, first_quarter, available_at, *packed in [row]
    ]
    if values:
        insert_values(ReadingDay._meta.db_table, ("point_id", "awaits_compaction", *Row._fields), values)


def check_range(readings: Readings) -> None:
    energies = readings.energy_wh, readings.reactive_varh, readings.fed_reactive_varh, readings.capacitive_varh
    highest = max(values.max() for values in energies)
    if readings.energy_wh.min() < 0 or highest > MAX_QUARTER_WH:
        raise Refusal(
            _("A quarter-hour's reading must be between 0 and %(most)s. Check the sign and the unit.")
            % {"most": wording.kwh(MAX_QUARTER_WH)}
        )


def _outranked(readings: Readings, said: Readings) -> Mask:
    if (readings.revision == NO_VALUE).all():
        return np.zeros(len(readings), bool)
    return ~_repeats(readings, Readings.joined([said, readings]).in_order())


def _repeats(readings: Readings, known: Readings, but: str = "") -> Mask:
    """Which of the readings are among those known, which must be in order."""
    if not len(known):
        return np.zeros(len(readings), bool)
    nearest = np.searchsorted(known.quarter, readings.quarter).clip(max=len(known) - 1)
    names = [field.name for field in fields(Readings) if field.name != but]
    alike = [getattr(readings, name) == getattr(known, name)[nearest] for name in names]
    return np.asarray(np.all(alike, axis=0))
