"""The programming and regularity bonuses of each week, month and supply year.

A running period is scored like an ended one, on its hours so far. The standing on screen and the credit note both
come from here.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, lru_cache
from math import floor

from billing.rules.charges import Due, Unit
from billing.rules.money import cost_cents, rounded
from billing.rules.terms import BonusTerms, Tiers
from curves.rules.clock import Period, add_months, monday_of
from curves.rules.deviations import Comparison, Tally
from curves.rules.terms import Dated
from curves.rules.units import to_mwh


class Span(StrEnum):
    WEEK = "week"
    MONTH = "month"
    YEAR = "year"


class Status(StrEnum):
    COUNTED = "counted"
    STARTUP = "startup"
    EXCLUDED = "excluded"


@dataclass(frozen=True)
class Step:
    """A tier, with its limit as it applies to one period."""

    up_to: Fraction
    rate_eur_mwh: Decimal


@dataclass(frozen=True)
class Bonus:
    code: str
    measure: Fraction | None
    """Deviating hours, or irregularity in per cent. None is beyond every tier."""
    steps: tuple[Step, ...]
    """Best first. There are none in a period that does not count."""
    base_wh: int

    @cached_property
    def tier(self) -> int | None:
        """The place in `steps` of the tier reached."""
        if self.measure is None:
            return None
        return next((place for place, step in enumerate(self.steps) if self.measure <= step.up_to), None)

    @property
    def rate_eur_mwh(self) -> Decimal:
        return Decimal(0) if self.tier is None else self.steps[self.tier].rate_eur_mwh

    @cached_property
    def earned_cents(self) -> int:
        return self.cents_at(self.rate_eur_mwh)

    def cents_at(self, rate_eur_mwh: Decimal) -> int:
        return cost_cents(to_mwh(self.base_wh), rate_eur_mwh)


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


def bonuses_for(
    span: Span, tally: Tally, base_wh: int, terms: BonusTerms | None, hours_scale: Fraction | int = 1
) -> tuple[Bonus, Bonus]:
    """Programming and regularity. Without terms, the period does not count and has no tiers."""

    def bonus(code: str, measure: Fraction | None, scale: Fraction | int) -> Bonus:
        tiers: Tiers = getattr(terms, code) if terms else ()
        return Bonus(code, measure, _steps(tiers, scale), base_wh)

    irregularity = tally.irregularity
    return (
        bonus(f"programming_{span}", Fraction(tally.deviating_hours), hours_scale),
        bonus(f"regularity_{span}", None if irregularity is None else irregularity * 100, 1),
    )


@lru_cache(maxsize=256)
def _steps(tiers: Tiers, scale: Fraction | int) -> tuple[Step, ...]:
    return tuple(Step(Fraction(tier.up_to) * scale, tier.rate) for tier in tiers)


@dataclass(frozen=True)
class Scoring:
    """One contract, with its hours over some of its days."""

    supplied: Period
    agreed: Period
    """Longer than `supplied` if the contract ended early."""
    terms: Dated[BonusTerms]
    hours: Comparison
    excluded_weeks: Collection[date]
    earlier: Comparison | None = None
    """The hours of `carried_days`, if there are any."""

    @cached_property
    def startup(self) -> Period:
        return Period(self.supplied.start, add_months(self.supplied.start, self.terms.first.startup_months))

    def results(self) -> list[Result]:
        """Of every period that has begun within `hours`: the weeks, then the months, then the years."""
        return [
            *self._pooled(Span.WEEK, self.supplied.weeks(), len(self.agreed.weeks())),
            *self._pooled(Span.MONTH, self.supplied.months(), len(self.agreed.months())),
            *(self._year(year, place) for place, year in enumerate(self.supplied.years()) if self._begins(year)),
        ]

    @property
    def carried_days(self) -> Period:
        """They span the periods that began before `hours` and fed a pool. No other earlier day matters."""
        feeding = [
            period
            for span, periods in ((Span.WEEK, self.supplied.weeks()), (Span.MONTH, self.supplied.months()))
            for period in periods
            if period.start < self.hours.period.start and self._status(span, period) != Status.COUNTED
        ]
        if not feeding:
            return Period(self.supplied.start, self.supplied.start)
        return Period(min(feeding).start, max(period.end for period in feeding))

    def _begins(self, period: Period) -> bool:
        return period.start in self.hours.period

    def _status(self, span: Span, period: Period) -> Status:
        if period.start in self.startup:
            return Status.STARTUP
        if span == Span.WEEK and monday_of(period.start) in self.excluded_weeks:
            return Status.EXCLUDED
        return Status.COUNTED

    def _pooled(self, span: Span, periods: list[Period], agreed_count: int) -> Iterator[Result]:
        pool_wh, pool_known = 0, True
        for place, period in enumerate(periods):
            if period.start >= self.hours.period.end:
                return
            status, left, is_earlier = self._status(span, period), agreed_count - place, not self._begins(period)
            if is_earlier and status == Status.COUNTED:
                pool_wh -= pool_wh // left
                continue
            if (hours := self.earlier if is_earlier else self.hours) is None:
                raise ValueError(f"The carry-over needs the hours of {self.carried_days}.")
            tally = hours.tally(period)
            complete = tally.hours == period.hour_count
            if status == Status.COUNTED:
                share_wh = pool_wh // left
                bonuses = bonuses_for(span, tally, tally.actual_wh + share_wh, self.terms.on(period.start))
                yield Result(
                    span, period, period, status, tally, share_wh, *bonuses, complete, pool_known, pool_wh, left
                )
                pool_wh -= share_wh
                continue
            forfeited = self._forfeited(period)
            pooled_wh, bonuses = 0 if forfeited else tally.actual_wh, bonuses_for(span, tally, 0, None)
            if not is_earlier:
                yield Result(span, period, period, status, tally, 0, *bonuses, complete, True, pooled_wh)
            pool_wh += pooled_wh
            pool_known &= complete or forfeited

    def _forfeited(self, period: Period) -> bool:
        return self.terms.latest.startup_forfeited and period.start in self.startup

    def _year(self, year: Period, place: int) -> Result:
        scored = year & Period(self.startup.end, date.max) or Period(year.end, year.end)
        tally, whole = self.hours.tally(scored), self.hours.tally(year)
        complete = whole.hours == year.hour_count
        if not scored:
            bonuses = bonuses_for(Span.YEAR, tally, 0, None)
            return Result(Span.YEAR, year, scored, Status.STARTUP, tally, 0, *bonuses, complete, True)
        # Until an hour is scored, start-up energy would seem to earn the top tier.
        base_wh = tally.actual_wh if self._forfeited(year) or not tally.hours else whole.actual_wh
        twelve_months = Period(year.start, add_months(self.supplied.start, 12 * (place + 1)))
        scale = Fraction(scored.hour_count, twelve_months.hour_count)
        bonuses = bonuses_for(Span.YEAR, tally, base_wh, self.terms.on(year.start), scale)
        return Result(
            Span.YEAR, year, scored, Status.COUNTED, tally, base_wh - tally.actual_wh, *bonuses, complete, True
        )
