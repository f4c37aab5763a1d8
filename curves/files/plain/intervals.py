"""How long each interval is, judged by the steps between stamps."""

import numpy as np

from curves.rules.clock import HOUR_S, QUARTER_S, Ints, Mask

STEPS_TO_SHOW_A_LENGTH = 3
STEPS_TO_SHOW_A_CHANGE = 6
"""Fewer equal steps among shorter ones may be rows that were lost."""


def lengths_s(second: Ints) -> tuple[Ints, Mask]:
    """For distinct starts in order: each length, and where it could as well be longer than the one given."""
    step = np.diff(second, append=second[-1] + 10**9)
    shortest = int(step.min())
    if shortest == QUARTER_S and (step[:-1] == QUARTER_S).all():
        return np.full(len(step), QUARTER_S), np.zeros(len(step), bool)
    counts = np.diff(np.flatnonzero(np.diff(step, prepend=0, append=0)))
    equal_steps = np.repeat(counts, counts)
    needed = np.where(step > shortest, STEPS_TO_SHOW_A_CHANGE, STEPS_TO_SHOW_A_LENGTH if shortest > QUARTER_S else 1)
    shown = (HOUR_S % step == 0) & (equal_steps >= needed)
    fits_hour = (second % HOUR_S == 0) & (step >= HOUR_S)
    if not shown.any():
        coarse = fits_hour.all() or (shortest == HOUR_S // 2 and (second % shortest == 0).all())
        return np.full(len(step), QUARTER_S), np.full(len(step), coarse)

    # A row before a gap takes the length shown before it, or else the one after.
    place, known = np.arange(len(step)), np.flatnonzero(shown)
    previous = known[(np.searchsorted(known, place, side="right") - 1).clip(0)]
    following = known[np.searchsorted(known, place).clip(max=len(known) - 1)]
    before, after = step[previous], step[following]
    length = np.where((before <= step) & (second % before == 0), before, after)
    length = np.where(shown | (second % length == 0), length, np.minimum(length, QUARTER_S))
    at_a_change = (before != after) & (np.maximum(before, after) == HOUR_S) & (place - previous > 1)
    hours_in_a_row = (step == HOUR_S) & (equal_steps > 1) & (length < HOUR_S)
    doubtful = ~shown & fits_hour & (at_a_change | hours_in_a_row | np.roll(hours_in_a_row, 1))
    return np.where(doubtful, np.minimum(np.minimum(before, after), QUARTER_S), length), doubtful
