"""Consumption against the plan, hour by hour."""

from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property

import numpy as np

from curves.rules.clock import Ints, Mask, Period
from curves.rules.readings import Series
from curves.rules.terms import CurveTerms, Dated
from curves.rules.units import WHOLE, hundredths, to_wh


@dataclass(frozen=True)
class Tally:
    hours: int
    deviating_hours: int
    planned_wh: int
    actual_wh: int
    deviation_wh: int
    """The sum of each hour's distance from the plan."""

    @property
    def irregularity(self) -> Fraction | None:
        """None when energy was drawn and none planned, which is beyond every tier."""
        if self.planned_wh:
            return Fraction(self.deviation_wh, self.planned_wh)
        return None if self.deviation_wh else Fraction(0)


@dataclass(frozen=True)
class Comparison:
    """One element an hour. An hour from `lowest_wh` to `highest_wh`, both included, is within tolerance."""

    period: Period
    plan_wh: Ints
    lowest_wh: Ints
    highest_wh: Ints
    energy_wh: Ints
    tested_wh: Ints
    complete: Mask
    estimated: Mask

    @classmethod
    def of(cls, series: Series, plan_wh: Ints, lowest_wh: Ints, highest_wh: Ints) -> "Comparison":
        return cls(
            period=series.period,
            plan_wh=plan_wh,
            lowest_wh=lowest_wh,
            highest_wh=highest_wh,
            energy_wh=series.hourly_wh,
            tested_wh=series.hourly_tested_wh,
            complete=series.hourly_complete,
            estimated=series.hourly_estimated,
        )

    def __getitem__(self, part: Period) -> "Comparison":
        where = self.period.hours_of(part)
        return Comparison(part & self.period, *(getattr(self, field.name)[where] for field in fields(self)[1:]))

    @property
    def deviating(self) -> Mask:
        return self.complete & ((self.tested_wh > self.highest_wh) | (self.tested_wh < self.lowest_wh))

    @property
    def deviation_wh(self) -> Ints:
        """Signed: positive above the plan, and 0 for an hour with a gap."""
        return np.where(self.complete, self.tested_wh - self.plan_wh, 0)

    def tally(self, part: Period | None = None) -> Tally:
        """Over the hours that have all their readings: of those days, or of all."""
        hours = self.period.hours_of(self.period if part is None else part)
        return Tally(*self._tallied[:, hours].sum(axis=1).tolist())

    @cached_property
    def _tallied(self) -> Ints:
        """A row for each field of `Tally`, with what each hour adds to it."""
        counted = self.complete
        return np.stack(
            [counted, self.deviating, self.plan_wh * counted, self.energy_wh * counted, np.abs(self.deviation_wh)]
        )


def tolerance(plan_wh: Ints, terms: CurveTerms) -> tuple[Ints, Ints]:
    """The lowest and highest energy that does not deviate. Energy is whole Wh, so rounding inwards is exact."""
    power_wh = to_wh(terms.max_power_kw)
    above = np.maximum(plan_wh * hundredths(terms.above_plan_percent), power_wh * hundredths(terms.above_power_percent))
    below = np.maximum(plan_wh * hundredths(terms.below_plan_percent), power_wh * hundredths(terms.below_power_percent))
    return np.maximum(plan_wh - below // WHOLE, 0), plan_wh + above // WHOLE


def compare(series: Series, curve_wh: Ints, terms: Dated[CurveTerms]) -> Comparison:
    """`curve_wh` has a value for each hour of the series. It is clipped to the maximum power of its day."""
    plan_wh, lowest_wh, highest_wh = (np.zeros_like(curve_wh) for _ in range(3))
    for part, in_force in terms.over(series.period):
        hours = series.period.hours_of(part)
        plan_wh[hours] = np.minimum(curve_wh[hours], to_wh(in_force.max_power_kw))
        lowest_wh[hours], highest_wh[hours] = tolerance(plan_wh[hours], in_force)
    return Comparison.of(series, plan_wh, lowest_wh, highest_wh)
