"""What one contract's lines in a statement rest on, by today's readings."""

from dataclasses import dataclass
from fractions import Fraction

from billing.calendars import calendar_of
from billing.explanations.bonuses import BONUS_CODES
from billing.models import Contract, Document
from billing.plans.orobie import OrobieTerms
from billing.rules.bonuses import Result
from billing.rules.charges import Unit
from billing.standing import scoring_of
from curves.planning.plan import NoCurve
from curves.readings.series import read_record
from curves.rules.bands import BandCalendar
from curves.rules.clock import DAY, Period, midnight
from curves.rules.deviations import Comparison
from curves.rules.readings import Series, resolve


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


def evidence_of(contract: Contract, documents: list[Document]) -> Evidence:
    """`documents` are the contract's, in order of issue."""
    first = documents[0]
    assert first.issued_date
    after_issue = midnight(first.issued_date + DAY)
    lines = [line for document in documents for line in document.lines.all()]
    periods = [document.period for document in documents] + [line.period for line in lines if line.unit == Unit.MWH]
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
    return Evidence(
        point_code=first.particulars["point"]["code"],
        series=today,
        calendar=calendar_of(contract),
        comparison=scoring.hours[shown] if scoring else None,
        power_limits_wh=_power_limits_wh(contract, shown),
        results=results,
        corrected_hours=int(changed.sum()),
    )


def _power_limits_wh(contract: Contract, period: Period) -> list[Fraction] | None:
    if contract.plan.terms is not OrobieTerms:
        return None
    return [
        limit_wh
        for part, terms in contract.plan_terms.over(period)
        for limit_wh in [Fraction(terms.max_power_kw * terms.excess_above_percent) * 10] * part.hour_count
    ]
