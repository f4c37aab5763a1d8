"""A week's curve suggested from the point's own past days. docs/suggestion.md has the method and what it earns.

Floats serve here: a suggestion decides no tier and no amount, and it is rounded to whole kWh or Wh.
"""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from curves.rules.clock import DAY, WEEK, Ints, Period, clock_hours
from curves.rules.readings import NEVER, Series

Floats = NDArray[np.float64]

HISTORY = 16 * WEEK
HALF_LIFE_DAYS = 18
DRIFT_HALF_LIFE_DAYS = 3
DRIFT_SHARE = 0.4
ESTIMATE_WEIGHT = 0.05
LIKE_DAY_WEIGHT = 0.5
# Above the median, because the tolerance is twice as wide below the plan as above it.
QUANTILES = (0.55, 0.6, 0.65)
NIGHT = slice(0, 6)
MONDAY, SATURDAY, SUNDAY, CLOSED = 0, 5, 6, 7


@dataclass(frozen=True)
class Calendar:
    holidays: Container[date]
    closures: Container[date] = frozenset()
    rests_at_year_end: bool = True

    def kind(self, day: date) -> int:
        """Its weekday, except that a holiday is a Sunday and a closure is a kind of its own."""
        if day in self.closures:
            return CLOSED
        at_year_end = not (1, 6) <= (day.month, day.day) < (12, 24)
        return SUNDAY if day in self.holidays or (at_year_end and self.rests_at_year_end) else day.weekday()

    def is_closed(self, day: date) -> bool:
        """Other than by being a Sunday."""
        return self.kind(day) != day.weekday()


@dataclass(frozen=True)
class Proposal:
    values_wh: Ints
    closed_day_wh: Ints
    basis: Period
    """From the first to the last day with readings."""
    on_estimates: bool


def last_december(week: date) -> Period:
    """The one before the year's end nearest to that week."""
    year = week.year - 1 if week.month > 6 else week.year - 2
    return Period(date(year, 12, 1), date(year, 12, 31))


def rested_at_year_end(december: Series) -> bool:
    """Most factories do, so that is the answer when there are no readings."""

    def working_day_wh(first: int, last: int) -> list[int]:
        days = [
            december[Period.day_of(day)]
            for day in december.period.days()
            if first <= day.day <= last and day.weekday() < SATURDAY
        ]
        return [int(day.energy_wh.sum()) for day in days if day.present.all()]

    usual, holidays = working_day_wh(1, 20), working_day_wh(27, 30)
    return not (usual and holidays) or bool(np.median(holidays) < 0.75 * np.median(usual))


def suggest(history: Series, week: date, calendar: Calendar) -> Proposal | None:
    """Each hour is a weighted quantile of that hour on like days. None if no hour of the history is complete."""
    if not history.hourly_complete.any():
        return None
    days = history.period.days()
    energy_wh, trust = _by_day_and_hour(history)
    kinds = np.array([calendar.kind(day) for day in days])
    weights = trust * 0.5 ** (np.arange(len(days))[::-1, None] / HALF_LIFE_DAYS)
    usual_wh = np.array([_quantile(energy_wh, weights * _kinship(kinds, kind), [0.5]) for kind in range(7)])
    typical_wh = _quantiles_of_like_days(energy_wh, weights, kinds, usual_wh)
    typical_wh += _drift(energy_wh, trust, kinds, typical_wh)
    typical_wh = typical_wh.clip(energy_wh[trust > 0].min(), energy_wh.max())
    profiles_wh = np.vstack([typical_wh, _closed_day(energy_wh, weights, kinds, typical_wh)])

    plan_wh = np.array([profiles_wh[calendar.kind(day)] for day in Period.week_of(week).days()])
    for day in Period.week_of(week).days():
        # After a day off no night shift is running, as on a Monday.
        if calendar.kind(day) <= SATURDAY and calendar.kind(day - DAY) >= SUNDAY:
            plan_wh[day.weekday(), NIGHT] = np.minimum(plan_wh[day.weekday(), NIGHT], profiles_wh[MONDAY, NIGHT])
    read = np.flatnonzero(trust.any(axis=1))
    on_estimates = bool(2 * (trust == 1).sum() < (trust > 0).sum())
    # Small plants keep their decimals.
    step_wh = 1000 if typical_wh.mean() >= 100_000 else 10
    values_wh, closed_wh = (
        np.round(each / step_wh).astype(np.int64) * step_wh for each in (plan_wh, profiles_wh[CLOSED])
    )
    return Proposal(values_wh.ravel(), closed_wh, Period.through(days[read[0]], days[read[-1]]), on_estimates)


def _by_day_and_hour(history: Series) -> tuple[Floats, Floats]:
    """Energy, and how far to trust it: 1 if measured, little if estimated, 0 if missing."""
    days = history.period.days()
    place = np.repeat(np.arange(len(days)), [len(clock_hours(day)) for day in days]), history.period.week_slots() % 24
    measured = history.measured_since_s.reshape(-1, 4).max(axis=1) < NEVER
    energy_wh, trust = np.zeros((2, len(days), 24))
    energy_wh[place] = history.hourly_tested_wh
    trust[place] = history.hourly_complete * np.where(measured, 1, ESTIMATE_WEIGHT)
    return energy_wh, trust


def _kinship(kinds: Ints, kind: int) -> Floats:
    """Other kinds speak only where this one has no reading, and its own part of the week first."""
    same_part = (kinds >= SATURDAY) == (kind >= SATURDAY)
    return np.where(kinds == kind, 1, np.where(same_part, 1e-6, 1e-12))[:, None]


def _quantiles_of_like_days(energy_wh: Floats, weights: Floats, kinds: Ints, usual_wh: Floats) -> Floats:
    """Weekdays lend each other their readings, as far as they differ by no more than each differs from itself."""
    weekdays = np.minimum(kinds, SUNDAY)
    noise_wh = np.average(np.abs(energy_wh - usual_wh[weekdays]), weights=weights) + 1
    distance = np.abs(usual_wh[:, None] - usual_wh[None]).mean(axis=2) / noise_wh
    likeness = LIKE_DAY_WEIGHT * np.exp(-(distance**2))[:, weekdays] * (kinds != CLOSED)
    return np.array(
        [
            _quantile(energy_wh, weights * np.maximum(_kinship(kinds, kind), likeness[kind, :, None]), QUANTILES)
            for kind in range(7)
        ]
    )


def _closed_day(energy_wh: Floats, weights: Floats, kinds: Ints, typical_wh: Floats) -> Floats:
    """As in past closures; else the quietest weekday; else, if the plant never rests, its quietest day."""
    if weights[kinds == CLOSED].all(axis=1).any():
        return _quantile(energy_wh, weights * _kinship(kinds, CLOSED), QUANTILES)
    totals_wh, whole_days_wh = typical_wh.sum(axis=1), energy_wh[weights.all(axis=1)]
    if totals_wh.min() > 0.8 * totals_wh.max() and len(whole_days_wh):
        return np.array(whole_days_wh[whole_days_wh.sum(axis=1).argmin()])
    return np.array(typical_wh[totals_wh.argmin()])


def _quantile(values: Floats, weights: Floats, quantiles: tuple[float, ...] | list[float]) -> Floats:
    """The mean of those weighted quantiles for each hour. An hour with no reading on any day takes its neighbours'."""
    known = np.flatnonzero(weights.any(axis=0))
    values, weights = values.T[known], weights.T[known]
    row = np.arange(len(known))[:, None]
    order = np.argsort(values, axis=1, kind="stable") + row * values.shape[1]
    values, weights = values.take(order), weights.take(order)
    telling = weights > weights.max(axis=1, keepdims=True) * 1e-3
    shares = weights * telling
    shares /= shares.sum(axis=1, keepdims=True)
    # Each hour's ranks come after those of the hour before, so that one interpolation serves them all.
    ranks, counts = (row + shares.cumsum(axis=1) - shares / 2)[telling], telling.sum(axis=1, keepdims=True)
    ends = counts.cumsum(axis=0)
    found = np.interp((row + quantiles).clip(ranks[ends - counts], ranks[ends - 1]), ranks, values[telling]).mean(
        axis=1
    )
    return np.asarray(found if len(known) == 24 else np.interp(np.arange(24), known, found, period=24))


def _drift(energy_wh: Floats, trust: Floats, kinds: Ints, typical_wh: Floats) -> Floats:
    """For each weekday, part of what the last ordinary days ran above or below their typical hours."""
    expected_wh = typical_wh[np.minimum(kinds, SUNDAY)]
    surprise_wh = (energy_wh - expected_wh) * trust
    ordinary = (np.abs(surprise_wh).sum(axis=1) < expected_wh.sum(axis=1) / 4) & (kinds != CLOSED) & trust.any(axis=1)
    surprise_wh = surprise_wh.clip(-0.15 * expected_wh, 0.15 * expected_wh)
    recency = ordinary * 0.5 ** (np.arange(len(kinds))[::-1] / DRIFT_HALF_LIFE_DAYS)
    weights = recency * ((np.arange(7)[:, None] >= SATURDAY) == (kinds >= SATURDAY))
    by_hour = weights @ surprise_wh / (weights.sum(axis=1, keepdims=True) + 0.5)
    return np.asarray(DRIFT_SHARE * (by_hour + by_hour.mean(axis=1, keepdims=True)) / 2)


def known_by_wednesday(week: date) -> Period:
    """The history of a suggestion made on the morning of that week's deadline."""
    return Period(week - 5 * DAY - HISTORY, week - 5 * DAY)
