"""What the home page says of one point."""

from dataclasses import dataclass
from datetime import date, datetime

import numpy as np

from billing.bonuses.standing import Earnings, first_start_around, scoring_over
from billing.models import Contract
from billing.rules.bonuses import Result, Span, Status
from billing.settlement.settle import last_ended_day
from curves.models import SupplyPoint
from curves.planning.deadlines import Deadline, deadline_of, is_heading_for_late_deadline, next_deadline
from curves.planning.plan import NoCurve, WeekPlan, week_plan
from curves.readings.series import read_series
from curves.rules.clock import DAY, WEEK, Period, local_date, monday_of, twelve_months_to
from curves.rules.deadlines import tested_week
from portal.member.consumption.metered import Bar, Metered
from portal.ui.bonuses.ladders import percent
from portal.ui.contracts import contracts_of, curve_contracts_of


@dataclass(frozen=True)
class Planned:
    """A week to come, with its deadline and the curve that it has so far."""

    deadline: Deadline
    plan: WeekPlan

    @property
    def days(self) -> Period:
        return Period.week_of(self.plan.week)

    @property
    def tested_days(self) -> Period:
        return tested_week(self.plan.week)

    @property
    def energy_wh(self) -> int:
        return int(self.plan.values_wh[self.days.week_slots()].sum())

    @property
    def outline(self) -> str:
        """The curve as an SVG path, 168 wide and 100 high."""
        values_wh = self.plan.values_wh
        depths = 100 - 100 * values_wh // max(values_wh.max(), 1)
        return "M0 100" + "".join(f"V{depth}h1" for depth in depths) + "V100"


@dataclass(frozen=True)
class WeekStanding:
    week: Result | None
    """None once the contract has ended."""

    @property
    def week_counts(self) -> bool:
        return self.week is not None and self.week.status == Status.COUNTED

    @property
    def irregularity(self) -> str | None:
        measure = self.week.regularity.measure if self.week else None
        return None if measure is None else percent(measure)


@dataclass(frozen=True)
class Standing(WeekStanding):
    """The latest supply year of a contract."""

    year: Period
    missing_hours: int
    """The gaps of this week, before its latest reading."""
    earnings: Earnings
    startup: Period | None
    """While it lasts."""
    is_forfeited: bool


@dataclass(frozen=True)
class Summary:
    contract: Contract | None
    today: date
    open_week: Planned | None = None
    is_heading_late: bool = False
    next_week: Planned | None = None
    standing: Standing | None = None
    lacks_curve_on: date | None = None

    @property
    def has_ended(self) -> bool:
        return self.contract is not None and self.contract.last_date < self.today


def summary_of(point: SupplyPoint, now: datetime) -> Summary:
    today = local_date(now)
    contract = nearest_contract(point, today)
    if not curve_contracts_of(point):
        return Summary(contract, today)
    deadline, next_monday = next_deadline(point, now), monday_of(today) + WEEK
    open_week = _planned(point, deadline)
    is_next = deadline is not None and deadline.week == next_monday
    next_week = open_week if is_next else _planned(point, deadline_of(point, next_monday, now))
    standing = lacks_curve_on = None
    if contract and contract.has_curves and contract.start_date <= today:
        try:
            standing = _standing(contract, now)
        except NoCurve as lack:
            lacks_curve_on = lack.day
    is_heading_late = deadline is not None and is_heading_for_late_deadline(point, deadline)
    return Summary(contract, today, open_week, is_heading_late, next_week, standing, lacks_curve_on)


def last_read_month(contract: Contract, today: date) -> Bar | None:
    """The latest that has ended and is read in full, within a year."""
    months = twelve_months_to(Period.month_of(min(today.replace(day=1) - DAY, contract.last_date)))
    bars = Metered(contract.point, contracts_of(contract.point), months).months()
    return next((bar for bar in reversed(bars) if bar.quantity is not None), None)


def nearest_contract(point: SupplyPoint, today: date) -> Contract | None:
    """Today's, else the next to start, else the last that ended."""
    contracts = contracts_of(point)
    return next((each for each in contracts if each.last_date >= today), contracts[-1] if contracts else None)


def _planned(point: SupplyPoint, deadline: Deadline | None) -> Planned | None:
    if deadline and (plan := week_plan(point, deadline.week)):
        return Planned(deadline, plan)
    return None


def _standing(contract: Contract, now: datetime) -> Standing:
    today = local_date(now)
    year = max(each for each in contract.period.years() if each.start <= today)
    days = contract.period & Period.through(first_start_around(year.start), today)
    scoring = scoring_over(contract, read_series(contract.point, days), now)
    results = scoring.results()
    week = next((result for result in results if result.span == Span.WEEK and today in result.period), None)
    read = np.flatnonzero(scoring.hours[week.period].complete if week else [])
    return Standing(
        year=year,
        week=week,
        missing_hours=int(read[-1]) + 1 - len(read) if len(read) else 0,
        earnings=Earnings.of_year(results, year, last_ended_day(now)),
        startup=scoring.startup if today in scoring.startup else None,
        is_forfeited=scoring.terms.latest.startup_forfeited,
    )
