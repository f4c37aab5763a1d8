"""Published figures that prices follow, one value a month."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from billing.rules.charges import Lack, Lacking, Missing


@dataclass(frozen=True)
class Indices:
    values: Mapping[tuple[str, date], Decimal] = field(default_factory=dict)
    """By name and first day of the month."""

    def of(self, name: str, day: date) -> Fraction:
        """The value in that day's month. Raises `Lacking`."""
        month = day.replace(day=1)
        if (value := self.values.get((name, month))) is None:
            raise Lacking(Missing(Lack.INDEX, {"index": name, "month": month.isoformat()}))
        return Fraction(value)
