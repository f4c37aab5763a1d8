"""What the editor says about a week, apart from its values."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from curves import wording
from curves.models import SupplyPoint
from curves.planning.deadlines import Deadline, deadlines, is_heading_for_late_deadline, next_deadline
from curves.planning.plan import WeekPlan, week_plan
from curves.rules.clock import DAY, WEEK, Period, local_date, monday_of
from curves.rules.deadlines import tested_week
from curves.rules.in_force import Reach
from portal.ui.contracts import curve_contracts_of


@dataclass(frozen=True)
class Week:
    point: SupplyPoint
    plan: WeekPlan
    deadline: Deadline
    earlier: date | None
    later: date | None
    first_open: date | None = None
    """If it was seen while looking for this week's deadline."""

    @property
    def monday(self) -> date:
        return self.plan.week

    @property
    def period(self) -> Period:
        return Period.week_of(self.monday)

    @property
    def tested(self) -> Period:
        return tested_week(self.monday)

    @property
    def exact_deadline(self) -> str:
        return wording.moment(self.deadline.closes_at, seconds=True)

    @property
    def seconds_left(self) -> float | None:
        """None once it has closed. The deadline's own second is still in time."""
        deadline = self.deadline
        return (deadline.closes_at.timestamp() + 1 - deadline.asked_at.timestamp()) if deadline.is_open else None

    @property
    def version_number(self) -> int:
        return self.plan.curve.number if self.plan.curve else 0

    @property
    def reach(self) -> str:
        """What the editor proposes before anyone chooses."""
        return self.plan.curve.reach if self.plan.curve and self.plan.is_own else Reach.ONWARD

    @property
    def is_current(self) -> bool:
        return local_date(self.deadline.asked_at) in self.period

    @property
    def has_ended(self) -> bool:
        return self.period.end <= local_date(self.deadline.asked_at)

    @cached_property
    def next_open(self) -> date | None:
        if self.first_open:
            return self.first_open
        upcoming = next_deadline(self.point, self.deadline.asked_at)
        return upcoming.week if upcoming else None

    @cached_property
    def may_move(self) -> bool:
        return is_heading_for_late_deadline(self.point, self.deadline)


def describe_week(point: SupplyPoint, monday: date, now: datetime) -> Week | None:
    """None if no day of the week is supplied on a plan with curves."""
    if (plan := week_plan(point, monday)) is None:
        return None
    # For the weeks that people mostly open, one look finds the next open week too.
    running = monday_of(local_date(now))
    is_near = running <= monday <= running + 2 * WEEK
    found = {each.week: each for each in deadlines(point, Period(running if is_near else monday, monday + WEEK), now)}
    first_open = min((week for week in found if found[week].is_open), default=None) if is_near else None
    periods = [supply.period for supply in curve_contracts_of(point)]
    before = [monday_of(min(period.last_day, monday - DAY)) for period in periods if period.start < monday]
    after = [monday_of(max(period.start, monday + WEEK)) for period in periods if period.end > monday + WEEK]
    return Week(point, plan, found[monday], max(before, default=None), min(after, default=None), first_open)


def week_to_open(point: SupplyPoint, now: datetime) -> date | None:
    """The next week that can be changed, or else the last that was supplied."""
    if upcoming := next_deadline(point, now):
        return upcoming.week
    supplies = curve_contracts_of(point)
    return monday_of(supplies[-1].last_date) if supplies else None
