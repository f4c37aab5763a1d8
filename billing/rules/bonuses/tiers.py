"""Which tier some hours reach, and what it pays."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, lru_cache

from billing.rules.money import cost_cents
from billing.rules.terms import BonusTerms, Tiers
from curves.rules.deviations import Tally
from curves.rules.units import to_mwh


class Span(StrEnum):
    WEEK = "week"
    MONTH = "month"
    YEAR = "year"


BONUS_CODES = tuple(f"{bonus}_{span}" for bonus in ("programming", "regularity") for span in Span)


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
