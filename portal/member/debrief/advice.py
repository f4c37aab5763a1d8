"""What the last weeks teach about the next open one."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from billing.previews.backtest import Backtest, backtest
from curves.models import Supply, SupplyPoint
from curves.planning.deadlines import next_deadline
from curves.planning.plan import WeekPlan, curve_supplies, week_plan
from curves.readings.series import read_series
from curves.rules.causes import FEWEST_WEEKS, Cause, History, recurring_causes
from curves.rules.clock import WEEK, WEEK_HOURS, Ints, Period, local_date, monday_of
from portal.member.consumption.planned import compare_where_planned

WEEKS_STUDIED = 6
CAUSES_TRIED = 3
SMALL_PLANT_WH = 100_000


@dataclass(frozen=True)
class Correction:
    cause: Cause
    plan: WeekPlan
    trial: Backtest
    """The corrected curve against the one in force, over the weeks studied."""

    @property
    def gain_cents(self) -> int:
        return self.trial.proposed.earned_cents - self.trial.in_force.earned_cents

    @property
    def helps(self) -> bool:
        saved_hours = self.trial.in_force.deviating_hours - self.trial.proposed.deviating_hours
        return (self.gain_cents, saved_hours) > (0, 0)

    @property
    def key(self) -> str:
        """Tells whether this is still the correction that a page showed."""
        cause = self.cause
        return "-".join(map(str, (self.plan.week, cause.habit, cause.hours.start, cause.hours.stop, *cause.days)))


@dataclass(frozen=True)
class Advice:
    weeks_studied: int
    correction: Correction | None = None

    @property
    def lacks_history(self) -> bool:
        return self.weeks_studied < FEWEST_WEEKS


def advise(point: SupplyPoint, now: datetime) -> Advice | None:
    """None if no week is left to plan."""
    deadline = next_deadline(point, now)
    if deadline is None or (plan := week_plan(point, deadline.week)) is None:
        return None
    monday, supplies = monday_of(local_date(now)), curve_supplies(point)
    weeks, history = _history(point, supplies, Period(monday - WEEKS_STUDIED * WEEK, monday))
    terms = next(each for each in supplies if each.last_date >= plan.week).curve_terms.on(plan.week)
    for cause in recurring_causes(history, plan.values_wh, terms)[:CAUSES_TRIED]:
        tested = backtest(point, corrected(cause, plan, plan.values_wh), plan.values_wh, now)
        correction = Correction(cause, plan, Backtest([week for week in tested.weeks if week.period in weeks]))
        if correction.helps:
            return Advice(len(weeks), correction)
    return Advice(len(weeks))


def corrected(cause: Cause, plan: WeekPlan, values_wh: Ints) -> Ints:
    mended_wh = cause.corrected(values_wh)
    # As the suggestion rounds: 98.296 kWh in the grid would be false precision, and would read as thousands.
    rounded_wh = mended_wh.round(-3 if plan.values_wh.mean() >= SMALL_PLANT_WH else -1)
    return np.where(mended_wh == values_wh, values_wh, np.minimum(rounded_wh, plan.max_power_wh))


def _history(point: SupplyPoint, supplies: list[Supply], period: Period) -> tuple[list[Period], History]:
    """The weeks that were planned and read throughout, across renewals."""
    hours, planned = compare_where_planned(supplies, read_series(point, period))
    known = planned & hours.complete
    weeks = [week for week in period.weeks() if known[period.hours_of(week)].all()]
    # The hour that March skips borrows the next one, and October's repeated hour counts once.
    places = [period.hours_of(week).start + week.week_slots().searchsorted(np.arange(WEEK_HOURS)) for week in weeks]
    rows = np.array(places, np.int64).reshape(-1, WEEK_HOURS)
    return weeks, History(hours.plan_wh[rows], hours.tested_wh[rows])
