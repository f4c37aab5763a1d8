"""The technical terms of a supply, and how terms of any kind follow one another in time."""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from typing import Annotated, Generic, TypeVar

from pydantic import BaseModel, Field

from curves.rules.clock import Period

Percent = Annotated[Decimal, Field(ge=0, le=100, decimal_places=2)]
Weekday = Annotated[int, Field(ge=0, le=6)]
T = TypeVar("T")


class CurveTerms(BaseModel, frozen=True):
    """What is needed to accept a curve and test an hour against it. A plan's terms add the commercial half."""

    max_power_kw: Annotated[Decimal, Field(gt=0, le=1_000_000, decimal_places=3)]
    above_plan_percent: Percent = Decimal(10)
    above_power_percent: Percent = Decimal(5)
    below_plan_percent: Percent = Decimal(20)
    below_power_percent: Percent = Decimal(10)
    reliable_percent: Percent = Decimal(90)
    deadline_weekday: Weekday = 2
    deadline_time: time = time(16)
    late_deadline_weekday: Weekday = 4
    late_deadline_time: time = time(12)


@dataclass(frozen=True)
class Dated(Generic[T]):
    """Values that each hold from their date until the next one's. The first also covers all earlier days."""

    changes: tuple[tuple[date, T], ...]

    @property
    def first(self) -> T:
        return self.changes[0][1]

    @property
    def latest(self) -> T:
        return self.changes[-1][1]

    def on(self, day: date) -> T:
        for since, value in reversed(self.changes):
            if since <= day:
                return value
        return self.first

    def over(self, period: Period) -> list[tuple[Period, T]]:
        """The period cut wherever the value changes."""
        starts = [period.start, *(since for since, _ in self.changes[1:] if period.start < since < period.end)]
        ends = [*starts[1:], period.end]
        return [(Period(start, end), self.on(start)) for start, end in zip(starts, ends, strict=True) if start < end]
