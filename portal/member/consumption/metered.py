"""What a point consumed by day or by month, in the unit of its commodity. What was not read in full is None."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.utils.text import capfirst

from billing.market.calendars import calendar_over
from billing.models import Contract
from billing.plans.gas_indexed import OVERRUN_PERCENTS
from billing.rules.money import rounded
from curves.models import SupplyPoint
from curves.readings.series import read_series
from curves.readings.totals import read_totals
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import DAY, Period, add_months, local_date
from portal.member.consumption.spans import name_of


@dataclass(frozen=True)
class Bar:
    days: Period
    by_band: dict[str, Decimal]
    quantity: Decimal | None
    year_before: Decimal | None
    capacity: Decimal | None
    """The daily one of a gas contract."""

    @property
    def name(self) -> str:
        return str(capfirst(name_of(self.days)))

    @property
    def change_percent(self) -> Decimal | None:
        if self.quantity is None or not self.year_before:
            return None
        return rounded((self.quantity / self.year_before - 1) * 100, 1)

    @property
    def capacity_percent(self) -> Decimal | None:
        return self.quantity * 100 / self.capacity if self.quantity is not None and self.capacity else None

    @property
    def overruns(self) -> bool:
        """Of a day: whether it is charged for exceeding the capacity."""
        return (self.capacity_percent or 0) > OVERRUN_PERCENTS[0]


def a_year_before(days: Period) -> Period:
    """Of days within one month. Empty for 29 February."""
    month = Period.month_of(add_months(days.start.replace(day=1), -12))
    if days == Period.month_of(days.start):
        return month
    return Period(month.start + (days.start.day - 1) * DAY, month.start + days.last_day.day * DAY) & month


class Metered:
    """The supplied days of a period, and the same days a year before."""

    def __init__(self, point: SupplyPoint, contracts: Sequence[Contract], period: Period) -> None:
        read = Period(add_months(period.start.replace(day=1), -12), period.end)
        self._period = period
        self._terms = {contract.period: contract.plan_terms for contract in contracts if contract.terms.all()}
        self._totals = read_totals(point, read)
        self._series = read_series(point, read) if point.meter == SupplyPoint.Meter.INTERVAL else None
        self._band_names = calendar_over(point, period).regulated.names

    def months(self) -> list[Bar]:
        return self._bars(self._period.months())

    def days(self) -> list[Bar]:
        return self._bars([Period.day_of(day) for day in self._period.days()])

    def unread(self, bars: Sequence[Bar]) -> list[Period]:
        """The days that the bars lack, with neighbours joined."""
        runs: list[Period] = []
        for gap in (gap for bar in bars for gap in self._totals.gaps(bar.days, self._band_names)):
            start, end = local_date(gap.start_at), local_date(gap.end_at)
            runs.append(Period(runs.pop().start if runs and runs[-1].end == start else start, end))
        return runs

    def _bars(self, parts: Sequence[Period]) -> list[Bar]:
        bars = []
        for part in parts:
            if supplied := [part & days for days in self._terms if part & days]:
                days = Period(supplied[0].start, supplied[-1].end)
                by_band, before = self._by_band(days), self._by_band(a_year_before(days))
                shown = {band: rounded(value, 3) for band, value in by_band.items()}
                bars.append(Bar(days, shown, _sum(by_band), _sum(before), self._term("daily_capacity", days.start)))
        return bars

    def _by_band(self, days: Period) -> dict[str, Fraction]:
        if not days:
            return {}
        if self._series is not None and self._series[days].present.all():
            return {ALL_HOURS: Fraction(int(self._series[days].energy_wh.sum()), 1000)}
        if self._totals.gaps(days, self._band_names):
            return {}
        coefficient = Fraction(self._term("volume_coefficient", days.start) or 1)
        return {band: quantity * coefficient for band, quantity in self._totals.by_band(days).items()}

    def _term(self, name: str, day: date) -> Decimal | None:
        """Days before a contract go by its first terms."""
        days = next(days for days in self._terms if day < days.end)
        return getattr(self._terms[days].on(max(day, days.start)), name, None)


def _sum(by_band: dict[str, Fraction]) -> Decimal | None:
    return rounded(sum(by_band.values(), Fraction(0)), 3) if by_band else None
