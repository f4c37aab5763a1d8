"""What one contract's lines in a statement rest on, by today's readings."""

from dataclasses import dataclass
from fractions import Fraction

from billing.bonuses.standing import scoring_of
from billing.market.calendars import calendar_of
from billing.market.prices import read_prices
from billing.models import Contract, Document
from billing.plans.orobie import OrobieTerms
from billing.rules.bonuses import BONUS_CODES, Result
from billing.rules.charges import Unit
from curves.models import SupplyPoint
from curves.planning.plan import NoCurve
from curves.readings.series import read_record
from curves.readings.totals import read_totals
from curves.rules.bands import BandCalendar
from curves.rules.clock import DAY, Period, first_quarter, midnight
from curves.rules.deviations import Comparison
from curves.rules.readings import Series, resolve
from curves.rules.totals import Total


@dataclass(frozen=True)
class Evidence:
    point_code: str
    series: Series
    calendar: BandCalendar
    comparison: Comparison | None
    """None without a curve."""
    power_limits_wh: list[Fraction] | None
    """For each hour, on a plan that prices excess energy."""
    results: list[Result]
    corrected_hours: int
    """Those whose readings have changed since the day on which the first document was issued."""
    has_hours: bool
    pun: list[Fraction | None] | None
    """For each hour, if a line was priced on the market."""
    totals: list[Total]


def evidence_of(contract: Contract, documents: list[Document]) -> Evidence:
    """`documents` are the contract's, in order of issue."""
    first = documents[0]
    assert first.issued_date
    after_issue = midnight(first.issued_date + DAY)
    lines = [line for document in documents for line in document.lines.all()]
    periods = [document.period for document in documents] + [
        line.period for line in lines if line.unit in (Unit.MWH, Unit.SMC)
    ]
    # Carry-over reaches back to the contract's first day.
    so_far = contract.period & Period(contract.start_date, max(period.end for period in periods))
    record = read_record(contract.point, so_far)
    series = resolve(record, so_far)

    try:
        scoring = scoring_of(contract, series, after_issue) if contract.has_curves else None
    except NoCurve:
        scoring = None
    paid = {(line.code, line.period) for line in lines if line.code in BONUS_CODES}
    results = [
        result
        for result in (scoring.results() if scoring else [])
        if result.is_settled(so_far.last_day)
        and (
            any(result.period.last_day in document.period for document in documents)
            or any((bonus.code, result.period) in paid for bonus in result.bonuses)
        )
    ]
    shown = so_far & Period(min(period.start for period in (*periods, *(each.period for each in results))), so_far.end)
    today, then = series[shown], resolve(record[record.available_s < after_issue.timestamp()], shown)
    changed = (today.hourly_wh != then.hourly_wh) | (today.hourly_tested_wh != then.hourly_tested_wh)
    calendar, has_hours = calendar_of(contract), contract.point.meter == SupplyPoint.Meter.INTERVAL
    lacks_hours = not contract.has_curves and not today.present.all()
    return Evidence(
        point_code=first.particulars["point"]["code"],
        series=today,
        calendar=calendar if contract.has_curves else calendar.regulated,
        comparison=scoring.hours[shown] if scoring else None,
        power_limits_wh=_power_limits_wh(contract, shown),
        results=results,
        corrected_hours=int(changed.sum()),
        has_hours=has_hours,
        pun=_hourly_pun(shown) if has_hours and any("pun" in line.figures for line in lines) else None,
        totals=sorted(read_totals(contract.point, shown).totals) if lacks_hours else [],
    )


def _hourly_pun(period: Period) -> list[Fraction | None]:
    prices = read_prices(period)
    hours = (range(first, first + 4) for first in range(first_quarter(period.start), first_quarter(period.end), 4))
    return [
        Fraction(sum(prices[quarter] for quarter in hour)) / 4 if all(quarter in prices for quarter in hour) else None
        for hour in hours
    ]


def _power_limits_wh(contract: Contract, period: Period) -> list[Fraction] | None:
    if contract.plan.terms is not OrobieTerms:
        return None
    return [
        limit_wh
        for part, terms in contract.plan_terms.over(period)
        for limit_wh in [terms.power_limit_wh] * part.hour_count
    ]
