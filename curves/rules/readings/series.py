"""One value for each quarter-hour of a period, which is what every rule reads."""

from dataclasses import dataclass, field, fields
from datetime import datetime
from functools import cached_property

import numpy as np

from curves.rules.arrays import runs
from curves.rules.clock import Ints, Mask, Period, first_quarter, quarter_of
from curves.rules.readings.values import NO_VALUE, NOT_GIVEN, Gap

NEVER = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Series:
    """What a point consumed in each quarter-hour of a period. Where `present` is false the values mean nothing."""

    period: Period
    source: Ints
    """Of the energy; 0 where there is none."""
    energy_wh: Ints
    estimated: Mask
    by_hour: Mask
    tested_wh: Ints
    """What deviations are tested on: the best measured value, else the energy."""
    measured_since_s: Ints
    """When a measured value first became available, or `NEVER`."""
    reactive_varh: Ints
    fed_reactive_varh: Ints
    """Inductive, fed into the grid."""
    capacitive_varh: Ints = field(default_factory=lambda: NOT_GIVEN)
    """Capacitive, fed into the grid."""

    def __post_init__(self) -> None:
        if self.capacitive_varh is NOT_GIVEN:
            object.__setattr__(self, "capacitive_varh", np.full(len(self.source), NO_VALUE))

    def __getitem__(self, part: Period) -> "Series":
        where = self.period.quarters_of(part)
        return Series(part & self.period, *[getattr(self, name)[where] for name in _SERIES_ARRAYS])

    @property
    def present(self) -> Mask:
        return self.source > 0

    @cached_property
    def hourly_wh(self) -> Ints:
        return _hour_sums(self.energy_wh)

    @cached_property
    def hourly_tested_wh(self) -> Ints:
        return _hour_sums(self.tested_wh)

    @cached_property
    def hourly_complete(self) -> Mask:
        return np.asarray(_hour_sums(self.present.astype(np.int64)) == 4)

    @cached_property
    def hourly_estimated(self) -> Mask:
        return _hour_sums(self.estimated.astype(np.int64)) > 0

    def reliable_hours(self, known_at: datetime) -> int:
        """How many hours had all four quarter-hours measured, by what was available at that moment."""
        return int(np.count_nonzero((self.measured_since_s <= known_at.timestamp()).reshape(-1, 4).all(axis=1)))

    def gaps(self, before: datetime | None = None) -> list[Gap]:
        """The runs without a reading, among the quarter-hours that had ended by `before`."""
        origin = first_quarter(self.period.start)
        due = self.present if before is None else self.present[: max(0, quarter_of(before) - origin)]
        return [Gap.of_quarters(origin + start, origin + end) for start, end in runs(~due)]


_SERIES_ARRAYS = [each.name for each in fields(Series)[1:]]


def _hour_sums(quarters: Ints) -> Ints:
    return quarters[0::4] + quarters[1::4] + quarters[2::4] + quarters[3::4]
