"""A contract's periods in order, with start-up, excluded weeks and the energy that they carry over."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property

from billing.rules.bonuses.results import Result, Status
from billing.rules.bonuses.tiers import Span, bonuses_for
from billing.rules.terms import BonusTerms
from curves.rules.clock import Period, add_months, monday_of
from curves.rules.deviations import Comparison
from curves.rules.terms import Dated


@dataclass(frozen=True)
class Scoring:
    """One contract, with its hours over some of its days."""

    supplied: Period
    agreed: Period
    """Longer than `supplied` if the contract ended early."""
    terms: Dated[BonusTerms]
    hours: Comparison
    excluded_weeks: Collection[date]
    earlier: Comparison | None = None
    """The hours of `carried_days`, if there are any."""

    @cached_property
    def startup(self) -> Period:
        return Period(self.supplied.start, add_months(self.supplied.start, self.terms.first.startup_months))

    def results(self) -> list[Result]:
        """Of every period that has begun within `hours`: the weeks, then the months, then the years."""
        return [
            *self._pooled(Span.WEEK, self.supplied.weeks(), len(self.agreed.weeks())),
            *self._pooled(Span.MONTH, self.supplied.months(), len(self.agreed.months())),
            *(self._year(year, place) for place, year in enumerate(self.supplied.years()) if self._begins(year)),
        ]

    @property
    def carried_days(self) -> Period:
        """They span the periods that began before `hours` and fed a pool. No other earlier day matters."""
        feeding = [
            period
            for span, periods in ((Span.WEEK, self.supplied.weeks()), (Span.MONTH, self.supplied.months()))
            for period in periods
            if period.start < self.hours.period.start and self._status(span, period) != Status.COUNTED
        ]
        if not feeding:
            return Period(self.supplied.start, self.supplied.start)
        return Period(min(feeding).start, max(period.end for period in feeding))

    def _begins(self, period: Period) -> bool:
        return period.start in self.hours.period

    def _status(self, span: Span, period: Period) -> Status:
        if period.start in self.startup:
            return Status.STARTUP
        if span == Span.WEEK and monday_of(period.start) in self.excluded_weeks:
            return Status.EXCLUDED
        return Status.COUNTED

    def _pooled(self, span: Span, periods: list[Period], agreed_count: int) -> Iterator[Result]:
        pool_wh, pool_known = 0, True
        for place, period in enumerate(periods):
            if period.start >= self.hours.period.end:
                return
            status, left, is_earlier = self._status(span, period), agreed_count - place, not self._begins(period)
            if is_earlier and status == Status.COUNTED:
                pool_wh -= pool_wh // left
                continue
            if (hours := self.earlier if is_earlier else self.hours) is None:
                raise ValueError(f"The carry-over needs the hours of {self.carried_days}.")
            tally = hours.tally(period)
            complete = tally.hours == period.hour_count
            if status == Status.COUNTED:
                share_wh = pool_wh // left
                bonuses = bonuses_for(span, tally, tally.actual_wh + share_wh, self.terms.on(period.start))
                yield Result(
                    span, period, period, status, tally, share_wh, *bonuses, complete, pool_known, pool_wh, left
                )
                pool_wh -= share_wh
                continue
            forfeited = self._forfeited(period)
            pooled_wh, bonuses = 0 if forfeited else tally.actual_wh, bonuses_for(span, tally, 0, None)
            if not is_earlier:
                yield Result(span, period, period, status, tally, 0, *bonuses, complete, True, pooled_wh)
            pool_wh += pooled_wh
            pool_known &= complete or forfeited

    def _forfeited(self, period: Period) -> bool:
        return self.terms.latest.startup_forfeited and period.start in self.startup

    def _year(self, year: Period, place: int) -> Result:
        scored = year & Period(self.startup.end, date.max) or Period(year.end, year.end)
        tally, whole = self.hours.tally(scored), self.hours.tally(year)
        complete = whole.hours == year.hour_count
        if not scored:
            bonuses = bonuses_for(Span.YEAR, tally, 0, None)
            return Result(Span.YEAR, year, scored, Status.STARTUP, tally, 0, *bonuses, complete, True)
        # Until an hour is scored, start-up energy would seem to earn the top tier.
        base_wh = tally.actual_wh if self._forfeited(year) or not tally.hours else whole.actual_wh
        twelve_months = Period(year.start, add_months(self.supplied.start, 12 * (place + 1)))
        scale = Fraction(scored.hour_count, twelve_months.hour_count)
        bonuses = bonuses_for(Span.YEAR, tally, base_wh, self.terms.on(year.start), scale)
        return Result(
            Span.YEAR, year, scored, Status.COUNTED, tally, base_wh - tally.actual_wh, *bonuses, complete, True
        )
