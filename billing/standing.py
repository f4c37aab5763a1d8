"""A contract's bonuses up to a day, running periods included. Nothing is stored here."""

from collections.abc import Mapping
from datetime import date, datetime

from billing.models import Contract
from billing.rules.bonuses import Scoring
from billing.rules.terms import BonusTerms
from curves.planning.deadlines import verdicts
from curves.planning.plan import compare_with_plan
from curves.readings.series import read_series
from curves.rules.clock import Period
from curves.rules.deadlines import Verdict
from curves.rules.deviations import Comparison
from curves.rules.readings import Series
from curves.rules.terms import Dated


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
