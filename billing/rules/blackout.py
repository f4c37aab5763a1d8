"""The indemnity for the energy that a black-out kept a point from drawing."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from itertools import groupby
from typing import Any

import numpy as np

from billing.rules.charges import Blocked, Due, Lacking, Missing, Unit, unless_lacking
from billing.rules.facts import Facts
from billing.rules.outages import Interruption, indemnified
from curves.rules.arrays import runs
from curves.rules.clock import WEEK, Mask, Period, first_quarter, midnight, quarter_of, quarter_start
from curves.rules.readings import NEVER, Gap, Series

REFERENCE_DAYS = 4
WEEKS_SEARCHED = 52


@dataclass(frozen=True)
class Cover:
    rate_eur_mwh: Decimal
    run_hours: int
    year_hours: int


def indemnities(facts: Facts[Any], period: Period, cover: Cover) -> Iterator[Due | Blocked]:
    """A line for each outage that began in the period, which lies within one supply year."""
    year = next(year for year in facts.supplied.years() if period.start in year)
    outages = [outage for outage in indemnified(facts.outages) if outage.first_day in Period(year.start, period.end)]
    if not (begun := [outage for outage in outages if outage.first_day in period]):
        return
    # An outage that outlasts the contract goes on counting only under a renewal.
    supply_end = next((days.end for days in facts.other_contracts if days.start == facts.supplied.end), None)
    end = min(outages[-1].days.end, supply_end or facts.supplied.end)
    start = min(outages[0].first_day, begun[0].first_day - WEEKS_SEARCHED * WEEK)
    record = _Year(facts.readings(Period(start, end)), outages, facts.outages, cover)
    for outage in begun:
        part = f"{quarter_start(outage.start_quarter):%Y-%m-%d %H%M}"
        yield unless_lacking(partial(record.indemnity, outage, part), "blackout", Period.day_of(outage.first_day), part)


@dataclass(frozen=True)
class _Year:
    """A supply year's outages so far, over the readings around them."""

    series: Series
    outages: list[Interruption]
    of_any_cause: tuple[Interruption, ...]
    cover: Cover

    def indemnity(self, outage: Interruption, part: str) -> Due:
        during = self._during(outage)
        self._require(during)
        paid = self._paid(self._at_zero) & during
        # A gap in an earlier outage matters only if it could have used up the year's hours.
        if (paid != self._paid(self._at_zero | ~self.series.present) & during).any():
            self._require(self._during_any)
        moments = [quarter_start(self._origin + place) for place in np.flatnonzero(paid).tolist()]
        references = [found for _, day in groupby(moments, datetime.date) for found in self._references(list(day))]
        figures: dict[str, str | int] = {
            "start": quarter_start(outage.start_quarter).isoformat(),
            "zero_quarters": int((self._at_zero & during).sum()),
            "paid_quarters": len(moments),
            "run_hours": self.cover.run_hours,
            "year_hours": self.cover.year_hours,
            "reference_days": " ".join(sorted({day.isoformat() for day, _ in references})),
        }
        lost_mwh = Fraction(sum(energy_wh for _, energy_wh in references), REFERENCE_DAYS * 10**6)
        day = Period.day_of(outage.first_day)
        return Due("blackout", day, lost_mwh, Unit.MWH, -self.cover.rate_eur_mwh, part, figures)

    @property
    def _origin(self) -> int:
        return first_quarter(self.series.period.start)

    @cached_property
    def _at_zero(self) -> Mask:
        series = self.series
        tested_wh = np.where(series.by_hour, np.repeat(series.hourly_tested_wh, 4), series.tested_wh)
        return np.asarray((tested_wh == 0) & (series.measured_since_s != NEVER))

    def _during(self, outage: Interruption) -> Mask:
        """Its quarter-hours or, on an hourly meter, the whole of its hours."""
        touched = np.zeros(len(self.series.source), np.bool_)
        touched[outage.start_quarter - self._origin : outage.end_quarter - self._origin] = True
        return np.where(self.series.by_hour, np.repeat(touched.reshape(-1, 4).any(axis=1), 4), touched)

    @cached_property
    def _during_any(self) -> Mask:
        return np.asarray(np.any([self._during(outage) for outage in self.outages], axis=0))

    def _paid(self, at_zero: Mask) -> Mask:
        out = at_zero & self._during_any
        early_in_run = np.zeros_like(out)
        for start, end in runs(out):
            early_in_run[start : min(end, start + 4 * self.cover.run_hours)] = True
        return early_in_run & (np.cumsum(out) <= 4 * self.cover.year_hours)

    def _require(self, needed: Mask) -> None:
        if gaps := runs(needed & ~self.series.present):
            at = [Gap.of_quarters(self._origin + start, self._origin + end) for start, end in gaps]
            raise Lacking(Missing.readings(at))

    def _references(self, moments: list[datetime]) -> list[tuple[date, int]]:
        """The four latest usable same weekdays, each with its energy at the clock times of one day's `moments`."""
        found = []
        for weeks in range(1, WEEKS_SEARCHED + 1):
            # Arithmetic on a zoned time keeps the clock's reading.
            earlier = [moment - weeks * WEEK for moment in moments]
            day, quarters = earlier[0].date(), [quarter_of(moment) for moment in earlier]
            clock_skipped = any(quarter_start(q).time() != at.time() for q, at in zip(quarters, earlier, strict=True))
            if clock_skipped or any(day in outage.days for outage in self.of_any_cause):
                continue
            places = np.array(quarters) - self._origin
            if self.series.present[places].all():
                found.append((day, int(self.series.energy_wh[places].sum())))
            if len(found) == REFERENCE_DAYS:
                return found
        raise Lacking(Missing.readings(_days_before(moments[0].date(), self.series)))


def _days_before(day: date, series: Series) -> list[Gap]:
    """The gaps that leave too few reference days, the latest first, since filling those is enough."""
    searched = Period(day - WEEKS_SEARCHED * WEEK, day)
    whole = Gap(midnight(searched.start), midnight(day))
    return series[searched].gaps()[::-1] or [whole]
