"""Values that are stored long after their file came must not override what has come since."""

from dataclasses import replace

import numpy as np

from curves.models import Import, SupplyPoint
from curves.readings.series import read_record
from curves.rules.clock import first_quarter
from curves.rules.readings import Quality, Readings, Record, Source, resolve


def not_overtaken(batch: Import, point: SupplyPoint, readings: Readings, source: Source) -> Readings:
    """Those that would count had they been stored when the file came."""
    if not len(readings):
        return readings
    period = readings.period
    known = read_record(point, period)
    newer = Import.objects.filter(pk__in=np.unique(known.batch_id).tolist(), received_at__gt=batch.received_at)
    later = known[(known.source == source) & np.isin(known.batch_id, list(newer.values_list("pk", flat=True)))]
    both = Record.joined([Record.unstored(readings, source), later])
    # With each value's place standing in for its energy, the one order of sources names the winners.
    series = resolve(replace(both, energy_wh=np.arange(len(both))), period)
    at = readings.quarter - first_quarter(period.start)
    wins = np.where(series.present[at], series.energy_wh[at] < len(readings), readings.quality == Quality.CANCELLED)
    return readings[wins | ~np.isin(readings.quarter, later.quarter)]
