"""Published figures that prices follow, one value a month."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from billing.rules.charges import Lack, Lacking, Missing
from billing.rules.index_limits import is_possible


@dataclass(frozen=True)
class Indices:
    values: Mapping[tuple[str, date], Decimal] = field(default_factory=dict)
    """By name and first day of the month."""

    def of(self, name: str, day: date, kind: str = "") -> Fraction:
        """The value in that day's month. Raises `Lacking`, also for a value that cannot be right.

        `kind` is the index whose limits hold for one that a contract has named.
        """
        month = day.replace(day=1)
        named = {"index": name, "month": month.isoformat()}
        if (value := self.values.get((name, month))) is None:
            raise Lacking(Missing(Lack.INDEX, named))
        if not is_possible(kind or name, value):
            raise Lacking(Missing(Lack.INDEX, {**named, "impossible": str(value)}))
        return Fraction(value)
