"""A contract's bonuses up to a day, running periods included. Nothing is stored here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property

from billing.models import Contract
from billing.rules.bonuses import Result, Scoring
from billing.rules.terms import BonusTerms
from curves.planning.deadlines import verdicts
from curves.planning.plan import compare_with_plan, curves_over, hourly_curve
from curves.readings.series import read_series
from curves.rules.clock import Period, monday_of
from curves.rules.deadlines import Verdict
from curves.rules.deviations import Comparison
from curves.rules.in_force import Reach
from curves.rules.readings import Series
from curves.rules.terms import Dated


@dataclass(frozen=True)
class Earnings:
    """What some periods earn. Those that are running on the day after `through`, or wait for readings, are open."""

    results: list[Result]
    through: date

    @classmethod
    def of_year(cls, results: Iterable[Result], year: Period, through: date) -> "Earnings":
        return cls([result for result in results if belongs_to(result, year)], through)

    @cached_property
    def settled(self) -> list[Result]:
        return [result for result in self.results if result.is_settled(self.through)]

    @cached_property
    def programming_cents(self) -> int:
        return sum(result.programming.earned_cents for result in self.settled)

    @cached_property
    def regularity_cents(self) -> int:
        return sum(result.regularity.earned_cents for result in self.settled)

    @property
    def settled_cents(self) -> int:
        return self.programming_cents + self.regularity_cents

    @cached_property
    def open_cents(self) -> int:
        return sum(result.earned_cents for result in self.results if not result.is_settled(self.through))

    @cached_property
    def top_tier_cents(self) -> int:
        """Of the settled periods."""
        return sum(map(top_tier_cents, self.settled))


def belongs_to(result: Result, year: Period) -> bool:
    """A week or month across two supply years belongs to that of its last day, as its credit note does."""
    return result.period.last_day in year


def top_tier_cents(result: Result) -> int:
    """What the period would pay with both bonuses at their best tier."""
    return sum(
        bonus.earned_cents if bonus.tier == 0 else bonus.cents_at(bonus.steps[0].rate_eur_mwh)
        for bonus in result.bonuses
        if bonus.steps
    )


def series_through(contract: Contract, through: date) -> Series:
    return read_series(contract.point, contract.period & Period.through(contract.start_date, through))


def scoring_of(contract: Contract, series: Series, now: datetime) -> Scoring:
    """`series` runs from the contract's first day. Raises `NoCurve`."""
    hours = compare_with_plan(contract, series)
    return scoring_from(contract, contract.plan_terms, hours, verdicts(contract.point, series.period, now))


def scoring_from(
    contract: Contract, terms: Dated[BonusTerms], hours: Comparison, by_week: Mapping[date, Verdict]
) -> Scoring:
    return Scoring(
        supplied=contract.period,
        agreed=contract.agreed_period,
        terms=terms,
        hours=hours,
        excluded_weeks={week for week, verdict in by_week.items() if verdict.excluded},
    )


def scoring_over(contract: Contract, series: Series, now: datetime) -> Scoring:
    """Of the periods that begin within the series, without reading all that came before.

    Raises `NoCurve`, also for an earlier day, as settling would.
    """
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
