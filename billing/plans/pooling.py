"""The interface between the engine and a charge that depends on several contracts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic

from billing.rules.charges import Due, Figures
from billing.rules.facts import Facts, T
from curves.rules.clock import Period
from curves.rules.terms import Dated


@dataclass(frozen=True)
class Pooling(Generic[T]):
    """Contracts of one plan whose periods end on the same day each put a share into a pool, and draw a line from it."""

    code: str
    periods: Callable[[Period, Dated[T]], list[Period]]
    """From the days supplied and the terms, the periods for which a contract takes part."""
    share: Callable[[Facts[T], Period, Period], Figures]
    """For one of those periods, and as much of it as has passed. Raises `Lacking`."""
    line: Callable[[T, Period, Figures, Sequence[Figures]], Due]
    """From the terms of the period's last day, a contract's own share, and all the pool's shares."""
    by_group: bool = False
    """One pool for each negotiating group, or member that has none. Otherwise one for the whole consortium."""
    on_renewal: bool = False
    """Paid in the first month of the contract's renewal, if it has one. Otherwise when the period ends."""
