"""The interface between a price plan and the engine."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Generic

from billing.rules.charges import Blocked, Due
from billing.rules.facts import Facts, T
from billing.rules.indices import Indices
from billing.rules.terms import BonusTerms
from curves.rules.clock import Period


@dataclass(frozen=True)
class Plan(Generic[T]):
    code: str
    commodity: str
    meters: tuple[str, ...]
    terms: type[T]
    price_month: Callable[[Facts[T], Period], Iterable[Due | Blocked]]
    """Called for each month that has ended and has no gap, cut to the days supplied."""
    includes: frozenset[str] = frozenset()
    """What its price already pays for: items of the rate tables, and `losses`. They are never billed again."""
    accrued: Callable[[Facts[T], Period], Iterable[Due | Blocked]] = lambda facts, so_far: ()
    """Its true-ups as they stand on the months from the contract's start, for members to watch."""
    needs_readings: bool = True
    bills_on_account: bool = False
    """Whether totals that staff enter may stand in for an interval meter's late hours."""
    indexed: Callable[[T, Indices, date, date], Mapping[str, Fraction]] = lambda terms, indices, start, day: {}
    """The terms that follow an index from the contract's start, as they would stand on a day. Raises `Lacking`."""

    @property
    def has_curves(self) -> bool:
        return issubclass(self.terms, BonusTerms)
