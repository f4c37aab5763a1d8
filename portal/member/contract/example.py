"""A worked hour and week on a member's own terms, scored by the rules that score the real ones."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from billing.rules.bonuses import Bonus, Span, bonuses_for
from billing.rules.money import rounded
from billing.rules.terms import BonusTerms
from curves.rules.deviations import Tally, tolerance
from curves.rules.units import to_wh

WEEK_HOURS = 168
STRAY_HOURS = 3


@dataclass(frozen=True)
class Example:
    """A flat week that is followed exactly, but for a few hours above tolerance."""

    plan_wh: int
    lowest_wh: int
    highest_wh: int
    stray_wh: int
    tally: Tally
    programming: Bonus
    regularity: Bonus

    @property
    def irregularity_percent(self) -> Decimal:
        return rounded(self.regularity.measure or 0, 2)

    @property
    def earned_cents(self) -> int:
        return self.programming.earned_cents + self.regularity.earned_cents


def worked_example(terms: BonusTerms) -> Example:
    plan_wh = max(to_wh(terms.max_power_kw) * 3 // 5, 1)
    lowest_wh, highest_wh = (int(limit[0]) for limit in tolerance(np.array([plan_wh], np.int64), terms))
    stray_wh = highest_wh + max(highest_wh - plan_wh, 1)
    planned_wh, deviation_wh = WEEK_HOURS * plan_wh, STRAY_HOURS * (stray_wh - plan_wh)
    tally = Tally(WEEK_HOURS, STRAY_HOURS, planned_wh, planned_wh + deviation_wh, deviation_wh)
    bonuses = bonuses_for(Span.WEEK, tally, tally.actual_wh, terms)
    return Example(plan_wh, lowest_wh, highest_wh, stray_wh, tally, *bonuses)
