"""What a price plan or a bonus yields: an amount that is due, or the reason why it cannot be known yet."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from fractions import Fraction

from billing.rules.money import Exact, cost_cents
from curves.rules.clock import Period
from curves.rules.readings import Gap

Figures = Mapping[str, str | int]
# Credits that reduce the invoice. All others go on the credit note.
DEDUCTED_CODES = frozenset({"loyalty", "discount"})


class Unit(StrEnum):
    MWH = "MWh"
    SMC = "Smc"
    MONTH = "month"
    KW_MONTH = "kW-month"
    MVARH = "Mvarh"
    EACH = "each"


@dataclass(frozen=True)
class Due:
    """One line: quantity times price. Negative is in the member's favour."""

    code: str
    period: Period
    quantity: Exact
    unit: Unit
    price_eur: Exact
    part: str = ""
    """Tells apart the lines of one code in one month: a band, or the first day of a week."""
    figures: Figures = field(default_factory=dict)
    """The numbers behind the quantity and the price, for whoever checks the line."""
    paid_in: date | None = None
    """The month that it is billed for, if not that of its period's last day."""

    @property
    def month(self) -> date:
        return (self.paid_in or self.period.last_day).replace(day=1)

    @property
    def amount_cents(self) -> int:
        return cost_cents(self.quantity, self.price_eur)


class Lack(StrEnum):
    READINGS = "readings"
    CURVE = "curve"
    CARRY_OVER = "carry_over"
    INDEX = "index"
    RATE = "rate"
    REACTIVE = "reactive"
    VOLTAGE = "voltage"
    POWER = "power"
    PEER = "peer"
    PRICES = "prices"
    PROFILE = "profile"
    PEAK_HOURS = "peak_hours"
    HOURLY_METER = "hourly"


@dataclass(frozen=True)
class Missing:
    lack: Lack
    figures: Figures = field(default_factory=dict)

    @classmethod
    def readings(cls, gaps: list[Gap]) -> "Missing":
        first = gaps[0]
        return cls(
            Lack.READINGS, {"start": first.start_at.isoformat(), "end": first.end_at.isoformat(), "gaps": len(gaps)}
        )


class Lacking(Exception):
    """Raised by a rule that needs something which is not there yet."""

    def __init__(self, missing: Missing) -> None:
        self.missing = missing


@dataclass(frozen=True)
class Blocked:
    """Lines that cannot be worked out. Whatever was issued for them stands meanwhile."""

    month: date
    missing: Missing
    code: str = ""
    """Empty for the whole month."""
    part: str = ""
    """Empty for every line of the code."""


def or_blocked(month: Period, codes: Sequence[str], lines: Iterable[Due]) -> list[Due | Blocked]:
    """The lines of a generator or, if it raises `Lacking`, those codes blocked in that month."""
    try:
        return list(lines)
    except Lacking as lacking:
        return [Blocked(month.last_month, lacking.missing, code) for code in codes]


def unless_lacking(line: Callable[[], Due], code: str, period: Period, part: str = "") -> Due | Blocked:
    """The same for a single line."""
    try:
        return line()
    except Lacking as lacking:
        return Blocked(period.last_month, lacking.missing, code, part)


def monthly_fee(code: str, month: Period, fee_eur: Exact) -> Due:
    """Prorated by the days supplied."""
    days = Period.month_of(month.start).day_count
    figures = {"days": month.day_count, "days_in_month": days}
    return Due(code, month, Fraction(month.day_count, days), Unit.MONTH, fee_eur, figures=figures)
