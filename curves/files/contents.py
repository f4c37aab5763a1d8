"""What a file reads as, whatever its layout, and what a person may have to say about it."""

from dataclasses import dataclass, field
from decimal import Decimal
from shlex import quote
from typing import Literal

from curves.refusals import Refusal
from curves.rules.readings import Readings


@dataclass(frozen=True)
class Answers:
    """What a plain table cannot say of itself. Each field is also an option of the command line."""

    stamps: Literal["start", "end"] | None = None
    unit: str | None = None
    column: str | None = None
    timezone: str | None = None
    decimal: Literal[",", "."] | None = None
    dates: Literal["dmy", "mdy"] | None = None
    minutes: int | None = None
    """The length of an interval, where too few rows show it."""


@dataclass(frozen=True)
class Question:
    option: str
    """The field of `Answers` that settles it."""
    text: str
    choices: dict[str, str]
    """Each possible answer, with what it would mean for this file."""


class Ambiguous(Refusal):
    """The file can be read in more than one way. It carries every question that can be asked so far."""

    def __init__(self, *questions: Question, heading: str = "") -> None:
        self.questions, self.heading = questions, heading
        super().__init__(*(f"{each.text} (--{each.option} {'|'.join(map(quote, each.choices))})" for each in questions))


@dataclass(frozen=True)
class PointReadings:
    """The readings of one point, in order and with one value a quarter-hour."""

    point_code: str | None
    """None where the layout names no point."""
    readings: Readings
    where: str = ""
    """The file and line at which the point first appears."""


@dataclass(frozen=True)
class Price:
    quarter: int
    quarters: Literal[1, 4]
    eur_mwh: Decimal


@dataclass
class Contents:
    layout: str
    """Its name for people, such as "e-distribuzione"."""
    from_distributor: bool = False
    """Whether the layout is one that only distributors write."""
    heading: str = ""
    """A plain table's header row, in lower case. Files from one logger share it, and so share their answers."""
    points: list[PointReadings] = field(default_factory=list)
    prices: list[Price] = field(default_factory=list)
    """In order of time."""
    warnings: list[str] = field(default_factory=list)
