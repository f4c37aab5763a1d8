"""An hour that has begun: what it has drawn, and the power that ends it within tolerance."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from curves.rules.clock import first_quarter, quarter_of, quarter_start
from curves.rules.deviations import Comparison
from curves.rules.readings import Series


class Course(StrEnum):
    UNREAD = "unread"
    WITHIN = "within"
    HIGH = "high"
    LOW = "low"
    OVER = "over"
    """Already above the tolerance, whatever happens next."""


@dataclass(frozen=True)
class RunningHour:
    first_quarter: int
    read_quarters: int
    """From the hour's start, without a break. At most 3."""
    so_far_wh: int
    plan_wh: int
    lowest_wh: int
    highest_wh: int

    @property
    def start_at(self) -> datetime:
        return quarter_start(self.first_quarter)

    @property
    def read_until(self) -> datetime:
        return quarter_start(self.first_quarter + self.read_quarters)

    @property
    def end_at(self) -> datetime:
        return quarter_start(self.first_quarter + 4)

    @property
    def projected_wh(self) -> int:
        """Where the mean power so far leads."""
        return self.so_far_wh * 4 // max(self.read_quarters, 1)

    @property
    def course(self) -> Course:
        if not self.read_quarters:
            return Course.UNREAD
        if self.so_far_wh > self.highest_wh:
            return Course.OVER
        if self.projected_wh > self.highest_wh:
            return Course.HIGH
        return Course.LOW if self.projected_wh < self.lowest_wh else Course.WITHIN

    @property
    def hold_w(self) -> int:
        """The mean power from `read_until` on that ends the hour on the plan, or as near as can be."""
        return self._power_to_reach(self.plan_wh)

    @property
    def least_w(self) -> int:
        return -(-max(self.lowest_wh - self.so_far_wh, 0) * 4 // (4 - self.read_quarters))

    @property
    def most_w(self) -> int:
        return self._power_to_reach(self.highest_wh)

    def _power_to_reach(self, energy_wh: int) -> int:
        return max(energy_wh - self.so_far_wh, 0) * 4 // (4 - self.read_quarters)


def running_hour(series: Series, hours: Comparison, now: datetime) -> RunningHour:
    """`series` and `hours` cover the same days, today among them."""
    origin = first_quarter(series.period.start)
    place, ended = divmod(quarter_of(now) - origin, 4)
    read = [*series.present[4 * place : 4 * place + ended].tolist(), False].index(False)
    return RunningHour(
        first_quarter=origin + 4 * place,
        read_quarters=read,
        so_far_wh=int(series.tested_wh[4 * place : 4 * place + read].sum()),
        plan_wh=int(hours.plan_wh[place]),
        lowest_wh=int(hours.lowest_wh[place]),
        highest_wh=int(hours.highest_wh[place]),
    )
