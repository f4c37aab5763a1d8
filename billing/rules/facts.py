"""All that the rules of a price plan may read about one contract."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Generic, TypeVar

from billing.rules.charges import Lacking, Missing
from billing.rules.indices import Indices
from billing.rules.outages import Interruption
from billing.rules.rates import DatedRate
from billing.rules.terms import Terms
from curves.rules.bands import BandCalendar
from curves.rules.clock import Ints, Period
from curves.rules.readings import Gap, Series
from curves.rules.terms import Dated
from curves.rules.totals import Totals

T = TypeVar("T", bound=Terms)


@dataclass(frozen=True)
class Facts(Generic[T]):
    supplied: Period
    terms: Dated[T]
    calendar: BandCalendar
    series: Series
    """From the contract's first day to the last one being settled."""
    indices: Indices
    rates: tuple[DatedRate, ...] = ()
    """Those that name the contract's plan."""
    read_first_typical_wh: Callable[[], Ints | None] = lambda: None
    """The typical curve that the contract began with."""
    outages: tuple[Interruption, ...] = ()
    other_contracts: Mapping[Period, Terms] = field(default_factory=dict)
    """The days of each other contract of the point, in order, with its last terms."""
    read_series: Callable[[Period], Series] | None = None
    """The point's readings of any days, for the few rules that look beyond `series`."""
    has_interval_meter: bool = True
    totals: Totals = field(default_factory=Totals)
    """They stand in for `series` wherever that has a gap."""
    read_prices: Callable[[Period], Mapping[int, Decimal]] = lambda period: {}
    """The PUN of each quarter-hour that has one."""
    read_profile: Callable[[str], Mapping[int, int]] = lambda name: {}
    """The weights of a lighting profile, by each hour's first quarter."""
    read_peak_hours: Callable[[], Mapping[int, Sequence[int]]] = dict
    """By year, the first quarter of each of Terna's peak hours."""
    read_stated_maxima: Callable[[], Mapping[date, Decimal]] = dict
    """The distributor's, in kW, by the first day of the month."""

    def has_hours(self, period: Period) -> bool:
        return bool(self.series.source[self.series.period.quarters_of(period)].all())

    def gaps(self, period: Period) -> list[Gap]:
        """None if the period has all its hours, or all its totals."""
        if self.has_hours(period) or not (unread := self.totals.gaps(period, self.calendar.regulated.names)):
            return []
        return self.series[period].gaps() if self.has_interval_meter else unread

    def quantity_by_band(self, period: Period) -> dict[str, Fraction]:
        """In kWh, or cubic metres of gas. A meter without bands gives all as F0. Raises `Lacking`."""
        if gaps := self.gaps(period):
            raise Lacking(Missing.readings(gaps))
        if not self.has_hours(period):
            return self.totals.by_band(period)
        totals_wh = self.calendar.regulated.totals(period, self.series[period].hourly_wh)
        return {band: Fraction(energy_wh, 1000) for band, energy_wh in totals_wh.items()}

    def quantity(self, period: Period) -> Fraction:
        if self.has_hours(period):
            return Fraction(int(self.series.hourly_wh[self.series.period.hours_of(period)].sum()), 1000)
        return sum(self.quantity_by_band(period).values(), Fraction(0))

    def readings(self, period: Period) -> Series:
        if self.read_series is None or period & self.series.period == period:
            return self.series[period]
        return self.read_series(period)

    def whole(self, period: Period) -> Series:
        """The readings of a period. Raises `Lacking` if they have a gap."""
        series = self.readings(period)
        if gaps := series.gaps():
            raise Lacking(Missing.readings(gaps))
        return series
