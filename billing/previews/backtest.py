"""What curves would have earned in weekly bonuses, had they been in force in weeks that have gone by."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from billing.models import Contract
from billing.rules.bonuses import Span, bonuses_for
from billing.rules.terms import BonusTerms
from curves.models import SupplyPoint
from curves.planning.suggest import closed_day_wh
from curves.readings.series import read_series
from curves.rules.clock import WEEK, WEEK_HOURS, Ints, Period, local_date, monday_of
from curves.rules.deviations import compare
from curves.rules.readings import Series
from curves.rules.terms import CurveTerms, Dated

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


@dataclass(frozen=True)
class _Terms:
    """A contract's, parsed once for all the weeks."""

    period: Period
    curve: Dated[CurveTerms]
    bonuses: Dated[BonusTerms]


def backtest(point: SupplyPoint, proposed_wh: Ints, in_force_wh: Ints, now: datetime) -> Backtest:
    """Over the last ended weeks that were supplied and read throughout.

    Each counts on its own energy: start-up, exclusion and carry-over say nothing about how good a curve is.
    """
    monday = monday_of(local_date(now))
    series = read_series(point, Period(monday - LOOK_BACK, monday))
    with_curves = Contract.objects.filter(point=point, has_curves=True).prefetch_related("terms")
    contracts = [_Terms(contract.period, contract.curve_terms, contract.plan_terms) for contract in with_curves]
    complete = [
        week
        for week in series.period.weeks()
        if sum((contract.period & week).day_count for contract in contracts) == week.day_count
        and series[week].hourly_complete.all()
    ]
    weeks = [series[week] for week in complete[-WEEKS_TESTED:]]
    proposed_wh, in_force_wh = _reopened(point, proposed_wh, in_force_wh, weeks, now)
    return Backtest(
        [
            TestedWeek(week.period, _score(contracts, week, proposed_wh), _score(contracts, week, in_force_wh))
            for week in weeks
        ]
    )


def _reopened(
    point: SupplyPoint, proposed_wh: Ints, in_force_wh: Ints, weeks: list[Series], now: datetime
) -> tuple[Ints, Ints]:
    """Both curves, with a working day in place of each that is proposed as closed but was worked in those weeks.

    That is the day in force or, if that is the same closed day, the mean of those weeks.
    """
    proposed, in_force, usual = (each.reshape(7, 24) for each in (proposed_wh, in_force_wh, _mean_wh(weeks)))
    closed = 2 * proposed.sum(axis=1) < usual.sum(axis=1)
    # Working out a closed day takes a whole suggestion, so it comes last.
    if closed.any():
        closed &= (proposed == closed_day_wh(point, now)).all(axis=1)
    closed_in_both = closed & (proposed == in_force).all(axis=1)
    in_force_wh = np.where(closed_in_both.repeat(24), usual.ravel(), in_force_wh)
    return np.where(closed.repeat(24), in_force_wh, proposed_wh), in_force_wh


def _mean_wh(weeks: list[Series]) -> Ints:
    """Of each hour of a curve."""
    sums_wh, counts = np.zeros((2, WEEK_HOURS), np.int64)
    for week in weeks:
        np.add.at(sums_wh, week.period.week_slots(), week.hourly_wh)
        np.add.at(counts, week.period.week_slots(), 1)
    return np.asarray(sums_wh // np.maximum(counts, 1))


def _score(contracts: list[_Terms], week: Series, curve_wh: Ints) -> Outcome:
    """A renewal cuts the week in two, as it does in the settlement."""
    parts = []
    for contract in contracts:
        if days := contract.period & week.period:
            tally = compare(week[days], curve_wh[days.week_slots()], contract.curve).tally()
            bonuses = bonuses_for(Span.WEEK, tally, tally.actual_wh, contract.bonuses.on(days.start))
            parts.append(Outcome(sum(bonus.earned_cents for bonus in bonuses), tally.deviating_hours))
    return Outcome.total(parts)
