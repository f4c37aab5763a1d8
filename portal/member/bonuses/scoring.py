"""Scoring a stretch of a contract without reading all that came before it."""

from dataclasses import replace
from datetime import date, datetime

from billing.models import Contract
from billing.rules.bonuses import Scoring
from billing.standing import scoring_from
from curves.planning.deadlines import verdicts
from curves.planning.plan import compare_with_plan, curves_over, hourly_curve
from curves.readings.series import read_series
from curves.rules.clock import Period, monday_of
from curves.rules.in_force import Reach
from curves.rules.readings import Series


def scoring_over(contract: Contract, series: Series, now: datetime) -> Scoring:
    """Of the periods that begin within the series. Raises `NoCurve`, also for an earlier day, as settling would."""
    _require_curves(contract, series.period.start)
    by_week = verdicts(contract.point, Period(contract.start_date, series.period.end), now)
    scoring = scoring_from(contract, contract.plan_terms, compare_with_plan(contract, series), by_week)
    if carried := scoring.carried_days:
        return replace(scoring, earlier=compare_with_plan(contract, read_series(contract.point, carried)))
    return scoring


def first_start_around(day: date) -> date:
    """The earlier of the first days of its week and its month."""
    return min(monday_of(day), day.replace(day=1))


def _require_curves(contract: Contract, until: date) -> None:
    if earlier := Period(contract.start_date, until):
        first_curves = curves_over(contract.point, Period.day_of(earlier.start))
        # Any other curve holds until it is replaced.
        if all(curve.reach == Reach.ONE_WEEK for curve in first_curves):
            hourly_curve(contract.point, earlier)
