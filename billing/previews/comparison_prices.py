"""The market's prices for comparisons, where every point asks for the same twelve months."""

import json
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import compress, count

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from billing.models import PriceDay
from curves.db.prepared import prepared
from curves.models.imports import IN_EFFECT
from curves.rules.clock import Period, first_quarter


class YearPrices:
    """Read in one query, and only if a plan asks. Decoding is kept by the stored text, so it cannot go stale."""

    def __init__(self, year: Period) -> None:
        self.year = year

    def over(self, days: Period) -> Mapping[int, Decimal]:
        """By quarter-hour, for days of the year."""
        return _decoded(tuple(row for row in self._rows if row[0] in days))

    @cached_property
    def _rows(self) -> list[tuple[date, str]]:
        return _stored(self.year.start, self.year.end)


@prepared
def _stored(start: date, end: date) -> QuerySet[PriceDay, tuple[date, str]]:
    rows = PriceDay.objects.filter(IN_EFFECT, date__gte=start, date__lt=end).order_by("pk")
    return rows.values_list("date", Cast("prices", TextField()))


@lru_cache(maxsize=16)
def _decoded(rows: tuple[tuple[date, str], ...]) -> Mapping[int, Decimal]:
    found: dict[int, Decimal] = {}
    for day, stored in rows:
        texts = json.loads(stored)
        found.update(zip(compress(count(first_quarter(day)), texts), map(Decimal, filter(None, texts)), strict=True))
    return found
