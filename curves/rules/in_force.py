"""Which of a point's curves applies on a day."""

from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from typing import Protocol, TypeVar

from curves.rules.clock import monday_of


class Reach(StrEnum):
    TYPICAL = "typical"
    ONWARD = "onward"
    ONE_WEEK = "one_week"


class Version(Protocol):
    @property
    def reach(self) -> str: ...
    @property
    def start_date(self) -> date: ...
    @property
    def number(self) -> int: ...


V = TypeVar("V", bound=Version)


def in_force(versions: Sequence[V], day: date) -> V | None:
    """The week's own last version, else the latest change that reaches onward, else the typical curve."""
    week = monday_of(day)

    def applies(version: V) -> bool:
        return version.start_date == week if version.reach == Reach.ONE_WEEK else version.start_date <= day

    return max(
        filter(applies, versions),
        key=lambda version: (version.reach != Reach.TYPICAL, version.start_date, version.number),
        default=None,
    )
