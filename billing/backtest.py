"""What curves would have earned in weekly bonuses, had they been in force in weeks that have gone by."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from billing.models import Contract
from billing.rules.bonuses import Span, bonuses_for
from curves.models import SupplyPoint
from curves.planning.suggest import closed_day_wh
from curves.readings.series import read_series
from curves.rules.clock import WEEK, Ints, Period, local_date, monday_of
from curves.rules.deviations import compare
from curves.rules.readings import Series

WEEKS_TESTED = 8
LOOK_BACK = 26 * WEEK


@dataclass(frozen=True)
class Outcome:
    earned_cents: int
    deviating_hours: int

    @classmethod
    def total(cls, outcomes: Sequence["Outcome"]) -> "Outcome":
        return cls(sum(each.earned_cents for each in outcomes), sum(each.deviating_hours for each in outcomes))


@dataclass(frozen=True)
class TestedWeek:
    period: Period
    proposed: Outcome
    in_force: Outcome


@dataclass(frozen=True)
class Backtest:
    weeks: list[TestedWeek]

    @property
    def proposed(self) -> Outcome:
        return Outcome.total([week.proposed for week in self.weeks])

    @property
    def in_force(self) -> Outcome:
        return Outcome.total([week.in_force for week in self.weeks])


def backtest(point: SupplyPoint, proposed_wh: Ints, in_force_wh: Ints, now: datetime) -> Backtest:
    """Over the last ended weeks that were supplied and read throughout.

    Each counts on its own energy: start-up, exclusion and carry-over say nothing about how good a curve is. A day
    that is planned as closed, but was worked in those weeks, is tested as in force.
    """
    monday = monday_of(local_date(now))
    series = read_series(point, Period(monday - LOOK_BACK, monday))
    contracts = list(Contract.objects.filter(point=point, has_curves=True).prefetch_related("terms"))
    complete = [
        week
        for week in series.period.weeks()
        if sum((contract.period & week).day_count for contract in contracts) == week.day_count
        and series[week].hourly_complete.all()
    ]
    days_wh, drawn_wh = proposed_wh.reshape(7, 24), np.zeros(7)
    for week in (tested := complete[-WEEKS_TESTED:]):
        drawn_wh += np.bincount(week.week_slots() // 24, series[week].hourly_wh) / len(tested)
    newly_closed = (days_wh == closed_day_wh(point, now)).all(axis=1) & (2 * days_wh.sum(axis=1) < drawn_wh)
    proposed_wh = np.where(newly_closed.repeat(24), in_force_wh, proposed_wh)
    return Backtest(
        [
            TestedWeek(week, _score(contracts, series[week], proposed_wh), _score(contracts, series[week], in_force_wh))
            for week in tested
        ]
    )


def _score(contracts: list[Contract], week: Series, curve_wh: Ints) -> Outcome:
    """A renewal cuts the week in two, as it does in the settlement."""
    parts = []
    for contract in contracts:
        if days := contract.period & week.period:
            tally = compare(week[days], curve_wh[days.week_slots()], contract.curve_terms).tally()
            bonuses = bonuses_for(Span.WEEK, tally, tally.actual_wh, contract.plan_terms.on(days.start))
            parts.append(Outcome(sum(bonus.earned_cents for bonus in bonuses), tally.deviating_hours))
    return Outcome.total(parts)
