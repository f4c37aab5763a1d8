"""Consumption against the plan across renewals, and across days that have no plan."""

from collections.abc import Iterable, Iterator

import numpy as np

from curves.models import Supply
from curves.planning.plan import NoCurve, compare_with_plan, curves_over
from curves.rules.arrays import runs
from curves.rules.clock import Mask, Period
from curves.rules.deviations import Comparison
from curves.rules.in_force import in_force
from curves.rules.readings import Series


def compare_where_planned(supplies: Iterable[Supply], series: Series) -> tuple[Comparison, Mask]:
    """Over all the series, with the hours that have a plan. In any other, the comparison's plan means nothing."""
    period = series.period
    plan_wh, lowest_wh, highest_wh = np.zeros((3, period.hour_count), np.int64)
    planned = np.zeros(period.hour_count, np.bool_)
    for part in (part for supply in supplies for part in _planned_parts(supply, series)):
        hours = period.hours_of(part.period)
        planned[hours] = True
        plan_wh[hours], lowest_wh[hours], highest_wh[hours] = part.plan_wh, part.lowest_wh, part.highest_wh
    return Comparison.of(series, plan_wh, lowest_wh, highest_wh), planned


def _planned_parts(supply: Supply, series: Series) -> Iterator[Comparison]:
    if not (supplied := supply.period & series.period):
        return
    try:
        yield compare_with_plan(supply, series)
    except NoCurve:
        curves, days = curves_over(supply.point, supplied), supplied.days()
        for start, end in runs(np.array([in_force(curves, day) is not None for day in days])):
            yield compare_with_plan(supply, series[Period.through(days[start], days[end - 1])])
