"""The hours that decided a period's bonuses."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from curves.rules.deviations import Comparison

LARGEST_SHOWN = 10


@dataclass(frozen=True)
class Hour:
    start_at: datetime
    plan_wh: int
    lowest_wh: int
    highest_wh: int
    tested_wh: int
    deviates: bool
    estimated: bool

    @property
    def deviation_wh(self) -> int:
        return self.tested_wh - self.plan_wh

    @cached_property
    def places(self) -> int:
        """Decimals of kWh to show: to the Wh where rounding could hide on which side of a limit the hour is."""
        return 3 if any(0 < abs(self.tested_wh - limit) < 100 for limit in (self.lowest_wh, self.highest_wh)) else 1

    @property
    def clock_repeats(self) -> bool:
        """Whether this is one of the two 02:00 hours of the October Sunday."""
        return self.start_at.replace(fold=0).utcoffset() != self.start_at.replace(fold=1).utcoffset()


def deviating_places(hours: Comparison) -> list[int]:
    return [int(place) for place in np.flatnonzero(hours.deviating)]


def largest_deviations(hours: Comparison) -> list[Hour]:
    """Within tolerance or not: every Wh off the plan counts for irregularity."""
    sizes_wh = np.abs(hours.deviation_wh)
    largest = np.argsort(-sizes_wh, kind="stable")[:LARGEST_SHOWN]
    return hours_at(hours, (int(place) for place in largest if sizes_wh[place]))


def hours_at(hours: Comparison, places: Iterable[int]) -> list[Hour]:
    deviating = hours.deviating
    return [
        Hour(
            start_at=hours.period.hour_start(place),
            plan_wh=int(hours.plan_wh[place]),
            lowest_wh=int(hours.lowest_wh[place]),
            highest_wh=int(hours.highest_wh[place]),
            tested_wh=int(hours.tested_wh[place]),
            deviates=bool(deviating[place]),
            estimated=bool(hours.estimated[place]),
        )
        for place in places
    ]
