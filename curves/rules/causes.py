"""The habit that most often takes a plant off its plan, and the correction that follows it.

A block of hours is a cause only if it is off the same way in at least four weeks and three quarters of all, by far more
than it varies from week to week, and if the next curve would still be off there.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from curves.rules.arrays import runs
from curves.rules.clock import WEEK_HOURS, Ints, Mask
from curves.rules.deviations import tolerance
from curves.rules.terms import CurveTerms

FEWEST_WEEKS = 4
LONGEST_MOVE_HOURS = 3
WHOLE_DAY_HOURS = 20
# By weeks of history, the last standing for any more. With few weeks, chance more easily looks like a habit.
TIMES_THE_SPREAD = (10, 8, 5)


class Habit(StrEnum):
    STARTS_LATER = "starts_later"
    STARTS_EARLIER = "starts_earlier"
    ENDS_LATER = "ends_later"
    ENDS_EARLIER = "ends_earlier"
    ABOVE = "above"
    BELOW = "below"


@dataclass(frozen=True)
class History:
    """A row for each week, a column for each of the 168 clock hours."""

    plan_wh: Ints
    actual_wh: Ints

    @cached_property
    def usual_plan_wh(self) -> Ints:
        return _median(self.plan_wh)

    @cached_property
    def usual_wh(self) -> Ints:
        return _median(self.actual_wh)

    @cached_property
    def offset_wh(self) -> Ints:
        return _median(self.actual_wh - self.plan_wh)

    def weeks_mended(self, planned_wh: Ints, slots: Ints) -> Mask:
        """The weeks in which planning the usual energy in these hours would have halved their deviation."""
        actual_wh = self.actual_wh[:, slots]
        before_wh = np.abs(actual_wh - planned_wh[..., slots]).sum(axis=1)
        return np.asarray(2 * np.abs(actual_wh - self.usual_wh[slots]).sum(axis=1) < before_wh)

    def spread_wh(self, day: int, hours: range) -> int:
        """How much the block's deviation varies between weeks: on its day, or on all days if that is more."""
        by_day = (self.actual_wh - self.plan_wh).reshape(-1, 7, 24)[:, :, hours].sum(axis=2)
        distance_wh = np.abs(by_day - _median(by_day))
        return int(max(np.median(distance_wh[:, day]), np.median(distance_wh)))


@dataclass(frozen=True)
class Cause:
    habit: Habit
    moved_hours: int
    """By how much a shift is early or late; 0 for a level."""
    days: tuple[int, ...]
    """Monday is 0."""
    hours: range
    history: History

    @property
    def slots(self) -> Ints:
        return np.concatenate([_slots(day, self.hours) for day in self.days])

    @property
    def weeks_seen(self) -> int:
        return int(self.history.weeks_mended(self.history.plan_wh, self.slots).sum())

    @property
    def mean_offset_wh(self) -> int:
        """In one of its hours, unsigned."""
        return int(np.abs(self.history.offset_wh[self.slots]).mean())

    def corrected(self, curve_wh: Ints) -> Ints:
        """Its hours are set to the usual energy, not moved by a difference, so correcting twice changes nothing.

        A day that the curve cuts to under half of both its usual plan and its usual energy is a closure, and stays.
        """
        usual_days_wh = np.minimum(_day_totals(self.history.usual_plan_wh), _day_totals(self.history.usual_wh))
        is_open = 2 * _day_totals(curve_wh) >= usual_days_wh
        slots, values_wh = self.slots[is_open[self.slots // 24]], curve_wh.copy()
        values_wh[slots] = self.history.usual_wh[slots]
        return values_wh


def recurring_causes(history: History, next_wh: Ints, terms: CurveTerms) -> list[Cause]:
    """Those that `next_wh` has not mended, the one that takes most energy off the plan first."""
    if len(history.plan_wh) < FEWEST_WEEKS:
        return []
    was_off = _side(history.usual_plan_wh + history.offset_wh, history.usual_plan_wh, terms)
    still_off = np.where(was_off == _side(history.usual_wh, next_wh, terms), was_off, 0)
    causes = []
    for side, hours in dict.fromkeys(_blocks(still_off)):
        days_by_habit = defaultdict(list)
        for day in range(7):
            slots = _slots(day, hours)
            if 4 * (still_off[slots] == side).sum() >= 3 * len(hours) and _recurs(history, next_wh, day, hours):
                days_by_habit[_habit(history, slots, side)].append(day)
        causes += [Cause(*habit, tuple(days), hours, history) for habit, days in days_by_habit.items()]
    return sorted(causes, key=lambda cause: -int(np.abs(history.offset_wh[cause.slots]).sum()))


def _side(energy_wh: Ints, plan_wh: Ints, terms: CurveTerms) -> Ints:
    """1 or -1 beyond half the tolerance: from there on irregularity grows, and a little noise makes an hour deviate."""
    lowest_wh, highest_wh = tolerance(plan_wh, terms)
    return (2 * energy_wh > plan_wh + highest_wh).astype(np.int64) - (2 * energy_wh < plan_wh + lowest_wh)


def _blocks(sides: Ints) -> Iterator[tuple[int, range]]:
    for day in sides.reshape(7, 24):
        for side in (1, -1):
            if (day == side).sum() >= WHOLE_DAY_HOURS:
                yield side, range(24)
            else:
                yield from ((side, range(start, end)) for start, end in runs(day == side))


def _recurs(history: History, next_wh: Ints, day: int, hours: range) -> bool:
    slots = _slots(day, hours)
    mended = history.weeks_mended(history.plan_wh, slots) & history.weeks_mended(next_wh, slots)
    times = TIMES_THE_SPREAD[min(len(mended) - FEWEST_WEEKS, len(TIMES_THE_SPREAD) - 1)]
    stands_out = abs(int(history.offset_wh[slots].sum())) > times * history.spread_wh(day, hours)
    return stands_out and int(mended.sum()) >= max(FEWEST_WEEKS, 3 * len(mended) / 4)


def _habit(history: History, slots: Ints, side: int) -> tuple[Habit, int]:
    """A shift has moved if the plan steps up or down across the block, and sliding that step explains most of it."""
    plan_wh, usual_wh = history.usual_plan_wh, history.usual_wh[slots]

    def error_wh(later_hours: int) -> int:
        return int(np.abs(usual_wh - np.roll(plan_wh, later_hours)[slots]).sum())

    step_wh = int(plan_wh[(slots[-1] + 1) % WEEK_HOURS] - plan_wh[slots[0] - 1])
    is_start = step_wh > 0
    is_later = is_start == (side < 0)
    direction = 1 if is_later else -1
    moved = min(range(1, min(len(slots), LONGEST_MOVE_HOURS) + 1), key=lambda hours: error_wh(direction * hours))
    if 2 * abs(step_wh) * len(slots) < error_wh(0) or 3 * error_wh(direction * moved) > error_wh(0):
        return Habit.ABOVE if side > 0 else Habit.BELOW, 0
    if is_start:
        return Habit.STARTS_LATER if is_later else Habit.STARTS_EARLIER, moved
    return Habit.ENDS_LATER if is_later else Habit.ENDS_EARLIER, moved


def _slots(day: int, hours: range) -> Ints:
    return np.array([24 * day + hour for hour in hours], np.int64)


def _day_totals(values_wh: Ints) -> Ints:
    return np.asarray(values_wh.reshape(7, 24).sum(axis=1))


def _median(weeks_wh: Ints) -> Ints:
    return np.asarray(np.median(weeks_wh, axis=0), np.int64)
