"""Values that are stored long after their file came must not override what has come since."""

from dataclasses import replace

import numpy as np

from curves.models import Import, SupplyPoint
from curves.readings.series import read_record
from curves.rules.clock import Mask
from curves.rules.readings import Readings, Record, Source


def not_overtaken(batch: Import, point: SupplyPoint, readings: Readings, source: Source) -> Readings:
    """Without those that would count only because they are stored late."""
    if not len(readings):
        return readings
    known = read_record(point, readings.period)
    newer = Import.objects.filter(pk__in=np.unique(known.batch_id).tolist(), received_at__gt=batch.received_at)
    # A book's values belong to no import. Its history is backdated, but for data that waited it came with the point.
    by_later_book = (known.batch_id == 0) & ((known.available_s > batch.received_at.timestamp()) | bool(batch.part_of))
    by_later_import = np.isin(known.batch_id, list(newer.values_list("pk", flat=True)))
    later, own = known[(known.source == source) & (by_later_book | by_later_import)], Record.unstored(readings, source)
    # One that loses even when stored last is harmless, and counts again if what beats it is withdrawn.
    return readings[_stands(own, later, is_last=False) | ~_stands(own, later, is_last=True)]


def _stands(own: Record, others: Record, *, is_last: bool) -> Mask:
    # With a mark standing in for the energy, the one order of sources names the winners.
    own = replace(own, energy_wh=np.ones(len(own), np.int64))
    others = replace(others, energy_wh=np.zeros(len(others), np.int64))
    winners = Record.joined([others, own] if is_last else [own, others]).in_order()
    return np.isin(own.quarter, winners.quarter[winners.energy_wh == 1])
