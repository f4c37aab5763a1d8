"""The market's prices for comparisons, where every point asks for the same twelve months."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache

from billing.market.prices import decode_prices, stored_prices
from curves.rules.clock import Period

_decoded = lru_cache(maxsize=16)(decode_prices)


class YearPrices:
    """Read in one query, and only if a plan asks. Decoding is kept by the stored text, so it cannot go stale."""

    def __init__(self, year: Period) -> None:
        self.year = year

    def over(self, days: Period) -> Mapping[int, Decimal]:
        """By quarter-hour, for days of the year."""
        return _decoded(tuple(row for row in self._rows if row[0] in days))

    @cached_property
    def _rows(self) -> list[tuple[date, str]]:
        return stored_prices(self.year)
