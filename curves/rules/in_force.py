"""Which of a point's curves applies on a day."""

from collections.abc import Iterable, Iterator, Sequence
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


def in_force_on_each(versions: Sequence[V], days: Iterable[date]) -> Iterator[V | None]:
    """For days in order. It drops the versions that are over, so that years of weekly curves take one pass."""
    coming = sorted(versions, key=lambda version: version.start_date, reverse=True)
    begun: list[V] = []
    for day in days:
        while coming and coming[-1].start_date <= day:
            begun.append(coming.pop())
        winner = in_force(begun, day)
        yield winner
        if len(begun) > 1:
            carried = in_force([version for version in begun if version.reach != Reach.ONE_WEEK], day)
            begun = [version for version in begun if version is winner or version is carried]
