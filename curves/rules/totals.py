"""The readings of meters that give totals: kWh, or cubic metres of gas."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from curves.rules.arrays import runs
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import DAY, Period, midnight
from curves.rules.readings import Gap


class Total(NamedTuple):
    period: Period
    band: str
    quantity: Decimal


@dataclass(frozen=True)
class Totals:
    """A total that spans several months is shared among them by days."""

    totals: Sequence[Total] = ()

    @cached_property
    def _by_day(self) -> dict[date, dict[str, Fraction]]:
        days: dict[date, dict[str, Fraction]] = defaultdict(dict)
        for period, band, quantity in self.totals:
            each = Fraction(quantity) / period.day_count
            for day in period.days():
                days[day][band] = each
        return dict(days)

    def by_band(self, period: Period) -> dict[str, Fraction]:
        sums: dict[str, Fraction] = defaultdict(Fraction)
        for day in period.days():
            for band, quantity in self._by_day.get(day, {}).items():
                sums[band] += quantity
        return dict(sorted(sums.items()))

    def gaps(self, period: Period, bands: Sequence[str]) -> list[Gap]:
        """The days that have neither one total nor a total for each of the bands."""
        read = [self._by_day.get(day, {}).keys() for day in period.days()]
        unread = np.array([ALL_HOURS not in found and not found >= set(bands) for found in read], bool)
        return [
            Gap(midnight(period.start + start * DAY), midnight(period.start + end * DAY)) for start, end in runs(unread)
        ]
