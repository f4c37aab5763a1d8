"""Whether new readings are several times larger or smaller than a point's history, as a wrong unit makes them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from curves.rules.clock import first_quarter
from curves.rules.readings import Series

TIMES = 3
# A plant at rest still draws more than this share of a usual day.
BELOW_ANY_SHUTDOWN = 1 / 20
FEWEST_DAYS = 7
LIKE_A_WORKING_WEEK = 0.7

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Scale:
    daily_wh: int
    usual_daily_wh: int
    """Both are means, rounded to whole kWh."""
    is_doubtful: bool


def compare(new: Series, before: Series, year_earlier: Series) -> Scale | None:
    """None unless there is a whole day to compare, and a week of history that is not all zero."""
    days, recent, last_year = _whole_days(new), _whole_days(before), _whole_days(year_earlier)
    history = recent if len(recent) >= FEWEST_DAYS and recent.any() else last_year
    if not len(days) or len(history) < FEWEST_DAYS or not history.any():
        return None
    level, usual = days.mean(), history.mean()
    if len(last_year) and last_year.mean() / TIMES <= level <= last_year.mean() * TIMES:
        is_doubtful = False
    elif level > usual:
        run = min(len(days), FEWEST_DAYS)
        is_doubtful = level > TIMES * np.convolve(history, np.ones(run) / run, "valid").max()
    else:
        is_tiny = level < min(usual * BELOW_ANY_SHUTDOWN, history.min() / TIMES)
        is_low = len(days) >= FEWEST_DAYS and level * TIMES < usual
        works = _works_as_usual(new, before if history is recent else year_earlier)
        is_doubtful = level > 0 and (is_tiny or (is_low and works))
    return Scale(round(level / 1000) * 1000, round(usual / 1000) * 1000, bool(is_doubtful))


def _whole_days(series: Series) -> Floats:
    starts = [first_quarter(day) - first_quarter(series.period.start) for day in series.period.days()]
    return np.add.reduceat(series.energy_wh, starts)[np.logical_and.reduceat(series.present, starts)].astype(float)


def _works_as_usual(new: Series, history: Series) -> bool:
    """A wrong unit keeps the shape of the working week, and a shutdown flattens it."""
    own, usual = _mean_week(new), _mean_week(history)
    known = ~np.isnan(own + usual)
    own, usual = own[known], usual[known]
    if not (known.any() and own.std() and usual.std()):
        return False
    swings = own.std() / own.mean() > usual.std() / usual.mean() / 2
    return bool(swings and np.corrcoef(own, usual)[0, 1] > LIKE_A_WORKING_WEEK)


def _mean_week(series: Series) -> Floats:
    """By hour of the week, and NaN where there is none. An hour's shift at a clock change does not blur it much."""
    hours = np.flatnonzero(series.hourly_complete)
    slot = (first_quarter(series.period.start) // 4 + hours) % 168
    count = np.bincount(slot, minlength=168)
    return np.asarray(np.bincount(slot, series.hourly_wh[hours], 168) / np.where(count, count, np.nan))
