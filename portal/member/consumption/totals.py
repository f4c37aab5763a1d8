"""The figures around the chart."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

import numpy as np

from curves.rules.bands import BandCalendar
from curves.rules.clock import Period, first_quarter, quarter_start
from curves.rules.readings import Series
from curves.rules.units import to_kwh
from portal.member.consumption.usage import Usage


@dataclass(frozen=True)
class Peak:
    power_kw: Decimal
    start_at: datetime


@dataclass(frozen=True)
class BandTotal:
    name: str
    energy_wh: int | None
    """None when none of its hours has a reading."""
    share_percent: Decimal | None
    peak: Peak | None


@dataclass(frozen=True)
class Total:
    period: Period
    energy_wh: int | None
    tested_hours: int
    """Those with a plan and all their readings. The next four figures cover only these."""
    planned_wh: int
    tested_energy_wh: int
    hours_above: int
    hours_below: int
    estimated_hours: int
    missing_hours: int

    @property
    def deviating_hours(self) -> int:
        return self.hours_above + self.hours_below


def total(usage: Usage, part: Period) -> Total:
    hours, comparison = usage.period.hours_of(part), usage.comparison[part]
    tested = usage.planned[hours] & comparison.complete
    deviations_wh = comparison.deviation_wh[tested & comparison.deviating]
    return Total(
        period=part,
        energy_wh=int(comparison.energy_wh.sum()) if usage.series[part].present.any() else None,
        tested_hours=int(tested.sum()),
        planned_wh=int(comparison.plan_wh[tested].sum()),
        tested_energy_wh=int(comparison.energy_wh[tested].sum()),
        hours_above=int((deviations_wh > 0).sum()),
        hours_below=int((deviations_wh < 0).sum()),
        estimated_hours=int(comparison.estimated.sum()),
        missing_hours=int(usage.missing[hours].sum()),
    )


def band_totals(series: Series, calendar: BandCalendar) -> list[BandTotal]:
    """For the bands that occur in the period."""
    bands, whole_wh = np.repeat(calendar.bands(series.period), 4), int(series.hourly_wh.sum())
    totals = []
    for index, (name, energy_wh) in enumerate(calendar.totals(series.period, series.hourly_wh).items()):
        if len(read := np.flatnonzero((bands == index) & series.present)):
            share = Decimal(100 * energy_wh) / whole_wh if whole_wh else None
            totals.append(BandTotal(name, energy_wh, share, _peak(series, int(read[series.energy_wh[read].argmax()]))))
        elif index in bands:
            totals.append(BandTotal(name, None, None, None))
    return totals


def _peak(series: Series, quarter: int) -> Peak:
    hour_wh = series.hourly_wh[quarter // 4] if series.by_hour[quarter] else 4 * series.energy_wh[quarter]
    return Peak(to_kwh(hour_wh), quarter_start(first_quarter(series.period.start) + quarter))
