"""What confirming a curve would change."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from django.db.models import Max

from curves.models import Curve, SupplyPoint
from curves.planning.plan import WeekPlan, week_plan
from curves.rules.clock import WEEK, Ints, Period
from curves.rules.in_force import in_force


@dataclass(frozen=True)
class DayChange:
    day: date
    hours: list[int]
    before_wh: int
    after_wh: int

    @property
    def difference_wh(self) -> int:
        return self.after_wh - self.before_wh

    @property
    def spans(self) -> list[str]:
        """The changed hours as unbroken stretches of clock time."""
        starts = [hour for hour in self.hours if hour - 1 not in self.hours]
        ends = [hour + 1 for hour in self.hours if hour + 1 not in self.hours]
        return [f"{start:02}:00–{end:02}:00" for start, end in zip(starts, ends, strict=True)]


@dataclass(frozen=True)
class Review:
    days: list[DayChange]
    before_wh: int
    after_wh: int
    following: WeekPlan | None
    """The next week as it stands, if it is supplied."""
    carries_on: bool
    """Whether the next week will take the new curve instead."""

    @property
    def changed_hours(self) -> int:
        return sum(len(day.hours) for day in self.days)

    @property
    def difference_wh(self) -> int:
        return self.after_wh - self.before_wh


def changes_by_day(week: date, before_wh: Ints, after_wh: Ints) -> list[DayChange]:
    by_day = zip(Period.week_of(week).days(), before_wh.reshape(7, 24), after_wh.reshape(7, 24), strict=True)
    return [
        DayChange(day, hours, int(before.sum()), int(after.sum()))
        for day, before, after in by_day
        if (hours := np.flatnonzero(before != after).tolist())
    ]


def review_change(point: SupplyPoint, plan: WeekPlan, values_wh: Ints, reach: str) -> Review:
    days = changes_by_day(plan.week, plan.values_wh, values_wh)
    following = week_plan(point, plan.week + WEEK)
    number = point.curves.aggregate(last=Max("number", default=0))["last"] + 1
    proposed = Curve(start_date=plan.week, reach=reach, number=number)
    rivals = [following.curve] if following and following.curve else []
    carries_on = in_force([proposed, *rivals], plan.week + WEEK) is proposed
    return Review(days, int(plan.values_wh.sum()), int(values_wh.sum()), following, carries_on)
