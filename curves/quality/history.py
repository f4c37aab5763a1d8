"""Every value that each hour of a day ever had, and which of them counts."""

from dataclasses import dataclass, replace
from datetime import date, datetime

import numpy as np
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from curves.models import Import, SupplyPoint
from curves.quality.coverage import Coverage, expected_quarters
from curves.readings.series import read_record
from curves.rules.clock import ROME, Period, clock_hours, first_quarter, quarter_start
from curves.rules.readings import Quality, Source, resolve

SOURCES = {
    Source.STAFF: _("Supplier's estimate"),
    Source.TELEMETRY: _("Telemetry"),
    Source.DISTRIBUTOR: _("Distributor"),
}
QUALITIES = {
    Quality.MEASURED: pgettext_lazy("reading", "Measured"),
    Quality.ESTIMATED: pgettext_lazy("reading", "Estimated"),
    Quality.CANCELLED: pgettext_lazy("reading", "Cancelled"),
}


@dataclass(frozen=True)
class Value:
    start_at: datetime
    energy_wh: int | None
    """None for a cancellation."""
    by_hour: bool
    quality: str
    source: str
    batch: Import | None
    known_at: datetime
    counts: bool
    is_tested: bool
    """Whether deviations are tested on it. A measurement is, even where an estimate counts as the energy."""


@dataclass(frozen=True)
class Hour:
    start_at: datetime
    clock_repeats: bool
    energy_wh: int | None
    coverage: Coverage
    sources: list[str]
    values: list[Value]


def day_history(point: SupplyPoint, day: date, due_before: datetime) -> list[Hour]:
    period = Period.day_of(day)
    record = read_record(point, period, with_withdrawn=True)
    batches = Import.objects.in_bulk(np.unique(record.batch_id).tolist())
    in_force = ~np.isin(record.batch_id, [pk for pk, batch in batches.items() if batch.withdrawn_at])
    series = resolve(record[in_force], period)
    # With each value's place standing in for its energy, the one order of sources names the winners.
    places = resolve(replace(record, energy_wh=np.arange(len(record)))[in_force], period)
    counting, tested = set(places.energy_wh[places.present]), set(places.tested_wh[places.present])
    missing = expected_quarters(period, list(point.supplies.all()), due_before) & ~series.present

    def value(place: int) -> Value:
        quality = Quality(record.quality[place])
        return Value(
            start_at=quarter_start(int(record.quarter[place])),
            energy_wh=None if quality is Quality.CANCELLED else int(record.energy_wh[place]),
            by_hour=bool(record.by_hour[place]),
            quality=str(QUALITIES[quality]),
            source=str(SOURCES[Source(record.source[place])]),
            batch=batches.get(int(record.batch_id[place])),
            known_at=datetime.fromtimestamp(int(record.available_s[place]), ROME),
            counts=place in counting,
            is_tested=place in tested,
        )

    in_order = np.argsort(record.quarter, kind="stable")
    hour_of = (record.quarter[in_order] - first_quarter(day)) // 4
    shown, hours = clock_hours(day), []
    for index, clock_hour in enumerate(shown):
        part = slice(4 * index, 4 * index + 4)
        present, estimated = int(series.present[part].sum()), int(series.estimated[part].sum())
        values = [value(place) for place in in_order[hour_of == index].tolist()]
        hours.append(
            Hour(
                start_at=period.hour_start(index),
                clock_repeats=shown.count(clock_hour) > 1,
                energy_wh=int(series.hourly_wh[index]) if present else None,
                coverage=Coverage(day, present - estimated, estimated, int(missing[part].sum())),
                sources=list(dict.fromkeys(each.source for each in values if each.counts)),
                values=values,
            )
        )
    return hours
