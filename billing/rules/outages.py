"""The times for which a point had no supply."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from math import ceil

from curves.rules.clock import QUARTER_S, Period, quarter_of, quarter_start


class Cause(StrEnum):
    DEMAND = "demand"
    """More demand than the national system could meet. No other cause is indemnified."""
    FAULT = "fault"
    MAINTENANCE = "maintenance"
    OTHER = "other"


@dataclass(frozen=True, order=True)
class Interruption:
    """Every quarter-hour that an outage touches, the end excluded."""

    start_quarter: int
    end_quarter: int
    cause: str

    @classmethod
    def between(cls, start_at: datetime, end_at: datetime, cause: str) -> "Interruption":
        return cls(quarter_of(start_at), ceil(end_at.timestamp() / QUARTER_S), cause)

    @property
    def first_day(self) -> date:
        return quarter_start(self.start_quarter).date()

    @property
    def days(self) -> Period:
        return Period.around(self.start_quarter, self.end_quarter - 1)


def indemnified(outages: Iterable[Interruption]) -> list[Interruption]:
    """Those caused by demand, in order. Records that touch or overlap are one outage."""
    joined: list[Interruption] = []
    for outage in sorted(outage for outage in outages if outage.cause == Cause.DEMAND):
        if joined and outage.start_quarter <= joined[-1].end_quarter:
            end_quarter = max(joined[-1].end_quarter, outage.end_quarter)
            joined[-1] = Interruption(joined[-1].start_quarter, end_quarter, outage.cause)
        else:
            joined.append(outage)
    return joined
