import numpy as np
import pytest

from curves.rules.causes import Habit, History, recurring_causes
from curves.rules.terms import CurveTerms

TERMS = CurveTerms(max_power_kw=1000)
PLAN = np.array([700_000 if day < 5 and 6 <= hour < 18 else 150_000 for day in range(7) for hour in range(24)])


def changed(days, hours, kwh):
    week = PLAN.reshape(7, 24).copy()
    week[np.ix_(days, hours)] = kwh * 1000
    return week.ravel()


def causes(weeks, next_wh=PLAN, seed=0, hourly=0.03, daily=0.0):
    random, count = np.random.default_rng(seed), len(weeks)
    noise = random.normal(1, hourly, (count, 168)) * random.normal(1, daily, (count, 7)).repeat(24, axis=1)
    return recurring_causes(History(np.tile(PLAN, (count, 1)), (weeks * noise).astype(np.int64)), next_wh, TERMS)


LATE_MONDAY = changed([0], [6], 150)


@pytest.mark.parametrize(
    ("days", "hours", "kwh", "habit", "moved"),
    [
        ((0,), range(6, 7), 150, Habit.STARTS_LATER, 1),
        ((0, 1, 2, 3, 4), range(4, 6), 700, Habit.STARTS_EARLIER, 2),
        ((4,), range(15, 18), 150, Habit.ENDS_EARLIER, 3),
        ((1, 3), range(18, 19), 700, Habit.ENDS_LATER, 1),
        ((2,), range(12, 14), 450, Habit.BELOW, 0),
        ((5,), range(6, 12), 400, Habit.ABOVE, 0),
        ((6,), range(24), 230, Habit.ABOVE, 0),
    ],
)
def test_a_planted_habit_is_named(days, hours, kwh, habit, moved):
    found = causes([changed(days, hours, kwh)] * 5 + [PLAN])[0]
    assert (found.habit, found.moved_hours, found.days, found.hours, found.weeks_seen) == (habit, moved, days, hours, 5)


@pytest.mark.parametrize("weeks", [4, 5, 6])
@pytest.mark.parametrize(("hourly", "daily"), [(0.05, 0), (0.2, 0), (0.05, 0.1)])
def test_noise_is_seldom_taken_for_a_habit(weeks, hourly, daily):
    assert sum(bool(causes([PLAN] * weeks, seed=seed, hourly=hourly, daily=daily)) for seed in range(100)) <= 5


@pytest.mark.parametrize("weeks", [[LATE_MONDAY] * 3, [LATE_MONDAY] * 4 + [PLAN] * 2])
def test_three_weeks_or_four_in_six_are_not_yet_a_habit(weeks):
    assert not causes(weeks)


def test_a_habit_that_the_next_curve_allows_for_is_not_named():
    assert not causes([LATE_MONDAY] * 6, next_wh=LATE_MONDAY)


def test_correcting_keeps_other_edits_and_closures_and_is_done_once():
    (cause,) = causes([changed([0, 1], [6], 150)] * 6, hourly=0)
    draft = changed([1], range(24), 50)
    once = cause.corrected(draft)
    assert np.flatnonzero(once != draft).tolist() == [6]
    assert once[6] == 150_000
    assert np.array_equal(cause.corrected(once), once)
