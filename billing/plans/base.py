"""The interface between a price plan and the engine."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from billing.rules.charges import Blocked, Due, Lacking, Missing
from billing.rules.indices import Indices
from billing.rules.terms import BonusTerms, Terms
from curves.rules.bands import BandCalendar
from curves.rules.clock import Period
from curves.rules.readings import Series
from curves.rules.terms import Dated

T = TypeVar("T", bound=Terms)


@dataclass(frozen=True)
class Facts(Generic[T]):
    """Everything that a plan may read about one contract."""

    supplied: Period
    terms: Dated[T]
    calendar: BandCalendar
    series: Series
    """From the contract's first day to the last one being settled."""
    indices: Indices

    def whole(self, period: Period) -> Series:
        """The readings of a period. Raises `Lacking` if they have a gap."""
        series = self.series[period]
        if gaps := series.gaps():
            raise Lacking(Missing.readings(gaps))
        return series


@dataclass(frozen=True)
class Plan(Generic[T]):
    code: str
    commodity: str
    meters: tuple[str, ...]
    terms: type[T]
    price_month: Callable[[Facts[T], Period], Iterable[Due | Blocked]]
    """Called for each month that has ended and has no gap, cut to the days supplied."""

    @property
    def has_curves(self) -> bool:
        return issubclass(self.terms, BonusTerms)
