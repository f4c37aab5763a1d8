"""What a file reads as, whatever its layout, and what a person may have to say about it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from shlex import quote
from typing import Literal

from curves.refusals import Refusal
from curves.rules.readings import ORIGINAL, Readings
from curves.rules.totals import Total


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
    values: Literal["interval", "register"] | None = None
    """Whether each value is an interval's own, or the meter's running total."""
    repeat: Literal["in-order", "last"] | None = None
    """Where a day's row of numbered columns has the hour that repeats when the clock goes back."""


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
    corrected: Readings = field(default_factory=lambda: Readings.of([], []), compare=False)
    """What other files of the zip gave where an estimate stands. See `Readings.beneath_estimates`."""


@dataclass(frozen=True)
class Register:
    """What a meter with no curve showed at the end of a day. Only the rise between two is consumption."""

    point_code: str
    day: date
    kwh: dict[str, Decimal]
    """By band, or under `ALL_HOURS`, already multiplied by the meter's constant. Empty if it is taken back."""
    estimated: bool = False
    revision: int = ORIGINAL
    """As in `Readings`. Of two for one day the higher stands, and then the measured one."""
    where: str = ""
    constant: Decimal | None = None
    """Where it is known. Readings with different constants are of different meters."""


@dataclass(frozen=True)
class PointTotals:
    """What a meter with no curve consumed between two of its register readings."""

    point_code: str
    totals: list[Total]
    where: str = ""
    estimated: bool = False


@dataclass(frozen=True)
class StatedPower:
    """The highest power that the distributor states for a month, or for the part of it that a flow covers."""

    point_code: str
    month: date
    """Its first day."""
    kw: Decimal
    """Zero takes back what was stated. It is marked as estimated, so that any power of its own revision beats it."""
    where: str = ""
    estimated: bool = False
    revision: int = ORIGINAL
    """As in `Readings`. The higher stands, then the measured one, then the greater power."""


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
    registers: list[Register] = field(default_factory=list)
    """One for each point and day. `curves.files.meter_registers.totals_between` joins them to earlier ones."""
    totals: list[PointTotals] = field(default_factory=list)
    """What these registers amount to by themselves."""
    maxima: list[StatedPower] = field(default_factory=list)
    """One for each point and month."""
    passed_over: list[str] = field(default_factory=list)
    """A sentence for each file or point that was not read, with the reason."""
