"""How one period went: its two bonuses, their distance from the next tiers, and their lines."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from math import floor

from billing.rules.bonuses.tiers import Bonus, Span, Step
from billing.rules.charges import Due, Unit
from billing.rules.money import rounded
from curves.rules.clock import Period
from curves.rules.deviations import Tally
from curves.rules.units import to_mwh


class Status(StrEnum):
    COUNTED = "counted"
    STARTUP = "startup"
    EXCLUDED = "excluded"


@dataclass(frozen=True)
class Distance:
    """How far a bonus is from a tier's limit, and what crossing that limit is worth on the present base."""

    step: Step
    measure: Fraction
    """Whole hours, or percentage points."""
    deviation_wh: int | None
    """For regularity, the same distance as a sum of deviations."""
    worth_cents: int


@dataclass(frozen=True)
class Result:
    span: Span
    period: Period
    scored: Period
    """The period, less any start-up in a year."""
    status: Status
    tally: Tally
    carried_wh: int
    """What the base holds beyond the scored hours' own energy."""
    programming: Bonus
    regularity: Bonus
    complete: bool
    """Every hour of the period has its readings."""
    carry_over_known: bool
    """False while an earlier period that feeds the pool has a gap."""
    pool_wh: int = 0
    """What a counted week or month found in the pool, or what an uncounted one put into it."""
    periods_left: int = 0
    """Among how many periods a counted week or month divided the pool."""

    @property
    def base_wh(self) -> int:
        return self.programming.base_wh

    @property
    def bonuses(self) -> tuple[Bonus, Bonus]:
        return self.programming, self.regularity

    @property
    def earned_cents(self) -> int:
        return self.programming.earned_cents + self.regularity.earned_cents

    def is_settled(self, through: date) -> bool:
        return self.period.last_day <= through and self.complete and self.carry_over_known

    def to_better_tier(self, bonus: Bonus) -> Distance | None:
        """By how much the tier above is missed. None at the top, or with nothing to measure."""
        place = len(bonus.steps) if bonus.tier is None else bonus.tier
        if place == 0 or bonus.measure is None:
            return None
        better = bonus.steps[place - 1]
        return self._distance(bonus, bonus.measure, better, better.rate_eur_mwh)

    def to_worse_tier(self, bonus: Bonus) -> Distance | None:
        """How much more the tier reached allows. None if none is reached."""
        if bonus.tier is None or bonus.measure is None:
            return None
        rate_below = next((step.rate_eur_mwh for step in bonus.steps[bonus.tier + 1 :]), Decimal(0))
        return self._distance(bonus, bonus.measure, bonus.steps[bonus.tier], rate_below)

    def _distance(self, bonus: Bonus, measure: Fraction, step: Step, rate_across: Decimal) -> Distance:
        worth_cents = abs(bonus.cents_at(rate_across) - bonus.earned_cents)
        if bonus.code == self.programming.code:
            return Distance(step, abs(floor(step.up_to) - measure), None, worth_cents)
        allowed_wh = floor(step.up_to * self.tally.planned_wh / 100)
        return Distance(step, abs(step.up_to - measure), abs(allowed_wh - self.tally.deviation_wh), worth_cents)

    def charges(self) -> Iterator[Due]:
        for bonus in self.bonuses:
            figures: dict[str, str | int] = {"own_wh": self.tally.actual_wh, "carried_wh": self.carried_wh}
            if bonus.measure is not None:
                figures["measure"] = str(rounded(bonus.measure, 4))
            if bonus.tier is not None:
                figures["up_to"] = str(rounded(bonus.steps[bonus.tier].up_to, 4))
            part = self.period.start.isoformat()
            yield Due(bonus.code, self.period, to_mwh(self.base_wh), Unit.MWH, -bonus.rate_eur_mwh, part, figures)
