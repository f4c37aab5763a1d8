"""The consortium's agreement: a fixed price, a dearer one above the power limit, a monthly fee, and true-ups."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import floor
from typing import Annotated

from pydantic import Field

from billing.plans.base import Plan
from billing.rules.blackout import Cover, indemnities
from billing.rules.charges import Blocked, Due, Unit, monthly_fee, unless_lacking
from billing.rules.facts import Facts
from billing.rules.flags import BandPowers
from billing.rules.loyalty import Window, Windows, loyalty
from billing.rules.off_peak import off_peak_discount
from billing.rules.terms import Amount, BonusTerms
from billing.rules.win_win import WinWin, win_win
from curves.rules.clock import Period


class OrobieTerms(BonusTerms, frozen=True):
    not_renewed = (*BonusTerms.not_renewed, "reference_price")

    energy_price: Amount
    excess_price: Amount | None = None
    """The energy price, if the contract names none."""
    excess_above_percent: Annotated[Decimal, Field(ge=100, le=1000, decimal_places=2)] = Decimal(110)
    monthly_fee: Amount = Decimal(0)
    expected_mwh: Amount | None = None
    band_power_kw: BandPowers | None = None
    reference_price: Amount | None = None
    """The regulated tariff. The price guarantee applies once staff have entered it."""
    price_cap_percent: Amount = Decimal(103)
    off_peak_discount: bool = False
    off_peak_rate: Amount = Decimal("0.4")
    consortium_off_peak_rate: Amount = Decimal("0.1")
    win_win: WinWin | None = None
    loyalty: Windows = ()
    loyalty_rate: Amount = Decimal("0.362")
    blackout_rate: Amount = Decimal(400)
    blackout_run_hours: Annotated[int, Field(ge=0, le=8784)] = 5
    blackout_year_hours: Annotated[int, Field(ge=0, le=8784)] = 20

    @property
    def power_limit_wh(self) -> Fraction:
        """What an hour draws above this is excess energy."""
        return Fraction(self.max_power_kw) * 1000 * Fraction(self.excess_above_percent) / 100


def price_month(facts: Facts[OrobieTerms], month: Period) -> Iterator[Due | Blocked]:
    yield from _supply(facts, month)
    yield from _blackouts(facts, month)
    for window in _windows(facts):
        if window.last_day in month:
            yield _loyalty(facts, month, window)
    for year in facts.supplied.years():
        if year.last_day in month:
            yield from _off_peak(facts, year)
    if month.end == facts.supplied.end:
        yield from _win_win(facts, facts.supplied)


def accrued(facts: Facts[OrobieTerms], so_far: Period) -> list[Due | Blocked]:
    """Each true-up as it would be if its period ended with `so_far`, which runs from the contract's first day."""
    if not so_far:
        return []
    return [
        *_win_win(facts, so_far),
        *(_loyalty(facts, so_far, window) for window in _windows(facts) if window.period & so_far),
        *(line for year in facts.supplied.years() if year & so_far for line in _off_peak(facts, year & so_far)),
        *(line for month in so_far.months() for line in _blackouts(facts, month)),
    ]


def _supply(facts: Facts[OrobieTerms], month: Period) -> Iterator[Due]:
    terms, hourly_wh = facts.terms.on(month.start), facts.series[month].hourly_wh
    limit_wh = terms.power_limit_wh
    above = hourly_wh[hourly_wh > floor(limit_wh)]
    excess_wh = int(above.sum()) - len(above) * limit_wh
    excess_price = terms.energy_price if terms.excess_price is None else terms.excess_price
    figures = {"limit_wh": floor(limit_wh), "hours_above": len(above)}
    yield Due(
        "energy", month, (int(hourly_wh.sum()) - excess_wh) / 10**6, Unit.MWH, terms.energy_price, figures=figures
    )
    yield Due("energy_excess", month, excess_wh / 10**6, Unit.MWH, excess_price, figures=figures)
    yield monthly_fee("fixed_fee", month, terms.monthly_fee)


def _win_win(facts: Facts[OrobieTerms], period: Period) -> Iterator[Due | Blocked]:
    if option := facts.terms.on(facts.supplied.last_day).win_win:
        yield unless_lacking(partial(win_win, facts, period, option), "win_win", period)


def _windows(facts: Facts[OrobieTerms]) -> list[Window]:
    """A window outlives the contract that opened it. A later one may restate it, by giving the same first day."""
    earlier = [terms for days, terms in facts.other_contracts.items() if days.start < facts.supplied.start]
    windows = [window for terms in earlier if isinstance(terms, OrobieTerms) for window in terms.loyalty]
    for days, terms in facts.terms.over(facts.supplied):
        # A change of terms can drop a running window, but not one that has already ended.
        windows += (w for w in terms.loyalty if w.last_day in days or days.end == facts.supplied.end)
    return list({window.first_day: window for window in windows}.values())


def _loyalty(facts: Facts[OrobieTerms], period: Period, window: Window) -> Due | Blocked:
    line = partial(loyalty, facts, period, window, facts.terms.on(window.last_day).loyalty_rate)
    return unless_lacking(line, "loyalty", period, window.first_day.isoformat())


def _off_peak(facts: Facts[OrobieTerms], year: Period) -> Iterator[Due | Blocked]:
    terms = facts.terms.on(year.last_day)
    if terms.off_peak_discount:
        yield unless_lacking(partial(off_peak_discount, facts, year, terms.off_peak_rate), "off_peak", year)


def _blackouts(facts: Facts[OrobieTerms], month: Period) -> Iterator[Due | Blocked]:
    if not facts.outages:
        return
    terms = facts.terms.on(month.start)
    cover = Cover(terms.blackout_rate, terms.blackout_run_hours, terms.blackout_year_hours)
    for year in facts.supplied.years():
        if days := year & month:
            yield from indemnities(facts, days, cover)


INCLUDED = frozenset({"dispatching", "losses", "network"})
PLAN = Plan("orobie", "electricity", ("interval",), OrobieTerms, price_month, accrued=accrued, includes=INCLUDED)
