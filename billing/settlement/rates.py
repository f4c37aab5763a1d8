"""What the rate tables add to a contract's months."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import cache, partial
from typing import Any

from billing.models import Contract
from billing.plans.gas import GasTerms
from billing.rules.charges import Blocked, Due, Lacking, Missing
from billing.rules.facts import Facts
from billing.rules.pass_through import Usage, pass_through, tables_at
from billing.rules.terms import Terms
from curves.readings.totals import read_totals
from curves.rules.clock import Period
from curves.rules.totals import Totals


def rate_charges(contract: Contract, facts: Facts[Any], months: list[Period]) -> Iterator[Due | Blocked]:
    tables = cache(partial(tables_at, facts.rates))
    for month in months if facts.rates else ():
        usage = usage_of(contract, facts, month)
        yield from pass_through(tables(usage.terms.voltage, usage.terms.rate_class), usage)


def usage_of(contract: Contract, facts: Facts[Any], month: Period) -> Usage:
    return Usage(
        series=facts.series[month],
        terms=facts.terms.on(month.start),
        calendar=facts.calendar.regulated,
        drawn=cache(partial(_drawn, facts, month)),
        drawn_earlier_in_year=cache(partial(_drawn_earlier_in_year, contract, facts, month)),
        included=contract.plan.includes,
        has_interval_meter=facts.has_interval_meter,
        read_peak_hours=facts.read_peak_hours,
        read_stated_maxima=facts.read_stated_maxima,
    )


def _drawn(facts: Facts[Any], month: Period, days: Period) -> Fraction:
    """A month's parts all come from hours or all from totals, so that they add up to it."""
    if gaps := facts.gaps(month):
        raise Lacking(Missing.readings(gaps))
    if facts.has_hours(month):
        return facts.quantity(days)
    return _from_totals(facts.totals, days, facts.terms.on(month.start))


def _drawn_earlier_in_year(contract: Contract, facts: Facts[Any], month: Period) -> Fraction:
    """Under any of the point's contracts, since a renewal does not start the year's steps again."""
    year = Period(date(month.start.year, 1, 1), month.start)
    drawn = sum((_drawn(facts, own, own) for own in facts.supplied.months() if own & year), Fraction(0))
    for period, terms in facts.other_contracts.items():
        if days := period & year:
            totals = read_totals(contract.point, days)
            if gaps := totals.gaps(days, facts.calendar.regulated.names):
                raise Lacking(Missing.readings(gaps))
            drawn += _from_totals(totals, days, terms)
    return drawn


def _from_totals(totals: Totals, days: Period, terms: Terms) -> Fraction:
    coefficient = terms.volume_coefficient if isinstance(terms, GasTerms) else 1
    return sum(totals.by_band(days).values(), Fraction(0)) * Fraction(coefficient)
