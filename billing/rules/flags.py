"""Limits of the agreement that are watched, but carry no charge."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
from pydantic import BaseModel

from billing.rules.terms import Amount
from curves.rules.bands import BandCalendar
from curves.rules.clock import Period, first_quarter, quarter_start
from curves.rules.readings import NO_VALUE, Series
from curves.rules.terms import Dated
from curves.rules.units import to_kwh

MINIMUM_TAKE = Fraction(1, 2)
POWER_FACTOR_LIMIT = Decimal("0.9")


class BandPowers(BaseModel, frozen=True, extra="forbid"):
    """In kW. A band with none has the maximum hourly power."""

    F1: Amount | None = None
    F2: Amount | None = None
    F3: Amount | None = None


@dataclass(frozen=True)
class Take:
    taken_wh: int
    minimum_wh: Fraction
    """Of the whole contract."""
    passed: Fraction
    """How much of the contract, by days."""

    @property
    def minimum_so_far_wh(self) -> Fraction:
        return self.minimum_wh * self.passed

    @property
    def raised(self) -> bool:
        return self.taken_wh < self.minimum_so_far_wh


@dataclass(frozen=True)
class BandPeak:
    band: str
    power_kw: Decimal
    limit_kw: Decimal
    at: datetime

    @property
    def raised(self) -> bool:
        return self.power_kw > self.limit_kw


@dataclass(frozen=True)
class PowerFactor:
    month: Period
    active_wh: int
    reactive_varh: int

    @property
    def value(self) -> Decimal:
        return self.active_wh / Decimal(self.active_wh**2 + self.reactive_varh**2).sqrt()

    @property
    def raised(self) -> bool:
        """Squared, so that no root decides it."""
        return self.active_wh**2 <= Fraction(POWER_FACTOR_LIMIT) ** 2 * (self.active_wh**2 + self.reactive_varh**2)


def take(series: Series, supplied: Period, expected_mwh: Decimal) -> Take:
    """`series` runs from the contract's first day, with no gap."""
    passed = Fraction(series.period.day_count, supplied.day_count)
    return Take(int(series.energy_wh.sum()), Fraction(expected_mwh) * 10**6 * MINIMUM_TAKE, passed)


def band_peaks(series: Series, calendar: BandCalendar, limits_kw: Dated[dict[str, Decimal]]) -> list[BandPeak]:
    """For each band with readings, the quarter-hour that came nearest to the limit then in force, or furthest above."""
    peaks: dict[str, list[BandPeak]] = {band: [] for band in calendar.names}
    for days, limits in limits_kw.over(series.period):
        part, bands = series[days], np.repeat(calendar.bands(days), 4)
        power_w = np.where(part.by_hour, np.repeat(part.hourly_wh, 4), 4 * part.energy_wh)
        for index, band in enumerate(calendar.names):
            if len(read := np.flatnonzero((bands == index) & part.present)):
                quarter = int(read[power_w[read].argmax()])
                at = quarter_start(first_quarter(days.start) + quarter)
                peaks[band].append(BandPeak(band, to_kwh(power_w[quarter]), limits[band], at))
    return [max(found, key=lambda peak: peak.power_kw - peak.limit_kw) for found in peaks.values() if found]


def power_factors(series: Series) -> list[PowerFactor]:
    """Of each month, on the quarter-hours that have both an active and a reactive reading."""
    factors = []
    for month in series.period.months():
        part = series[month]
        read = part.present & (part.reactive_varh != NO_VALUE)
        factors.append(PowerFactor(month, int(part.energy_wh[read].sum()), int(part.reactive_varh[read].sum())))
    return [factor for factor in factors if factor.active_wh or factor.reactive_varh]


def fed_reactive_varh(series: Series) -> int | None:
    """None if the meter does not report it."""
    read = series.fed_reactive_varh[series.fed_reactive_varh != NO_VALUE]
    return int(read.sum()) if len(read) else None
