"""How the running week will end if every hour still unread keeps to the plan."""

from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from billing.bonuses.standing import scoring_over
from billing.models import Contract
from billing.rules.bonuses import Distance, Result, Scoring, Span, Status
from curves.planning.plan import NoCurve
from curves.readings.series import read_series
from curves.rules.clock import Period, local_date


@dataclass(frozen=True)
class Outlook:
    expected: Result
    """The week as the settlement would score it, on the energy consumed so far plus that still planned."""

    @property
    def week(self) -> Period:
        return self.expected.period

    @property
    def deviating_hours(self) -> int:
        return self.expected.tally.deviating_hours

    @property
    def spare_hours(self) -> int | None:
        """How many more may deviate before the programming tier drops. None if no tier is left."""
        return int(self._programming_margin.measure) if self._programming_margin else None

    @property
    def loss_cents(self) -> int:
        """What dropping that tier costs."""
        return self._programming_margin.worth_cents if self._programming_margin else 0

    @property
    def regularity_margin(self) -> Distance | None:
        return self.expected.to_worse_tier(self.expected.regularity)

    @property
    def _programming_margin(self) -> Distance | None:
        return self.expected.to_worse_tier(self.expected.programming)


def week_outlook(contract: Contract, now: datetime) -> Outlook | None:
    """None unless the running week counts."""
    today = local_date(now)
    if not contract.has_curves or today not in contract.period:
        return None
    week = Period.week_of(today) & contract.period
    try:
        scoring = scoring_over(contract, read_series(contract.point, week), now)
    except NoCurve:
        return None
    expected = expected_result(scoring, week)
    return Outlook(expected) if expected.status == Status.COUNTED else None


def expected_result(scoring: Scoring, week: Period) -> Result:
    """`scoring` reaches the week's last day. Gaps in earlier weeks stay gaps."""
    hours = scoring.hours
    unread = np.zeros_like(hours.complete)
    unread[hours.period.hours_of(week)] = ~hours[week].complete
    on_plan = replace(
        hours,
        energy_wh=np.where(unread, hours.plan_wh, hours.energy_wh),
        tested_wh=np.where(unread, hours.plan_wh, hours.tested_wh),
        complete=hours.complete | unread,
    )
    return next(
        each for each in replace(scoring, hours=on_plan).results() if (each.span, each.period) == (Span.WEEK, week)
    )
