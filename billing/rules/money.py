"""Amounts are exact fractions of a euro until a line rounds them, once."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

Exact = Fraction | Decimal | int


def rounded(value: Exact, places: int) -> Decimal:
    """Half away from zero, with no trailing zeros."""
    return Decimal(_nearest(Fraction(value) * 10**places)) / Decimal(10) ** places


def to_cents(amount_eur: Exact) -> int:
    return _nearest(Fraction(amount_eur) * 100)


def to_euros(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


@dataclass(frozen=True)
class VatSummary:
    percent: Decimal
    base_cents: int

    @property
    def vat_cents(self) -> int:
        return _nearest(self.base_cents * Fraction(self.percent) / 100)


def vat_summaries(lines: Iterable[tuple[Decimal, int]]) -> list[VatSummary]:
    """VAT is worked out for each rate on the sum of a document's lines, given as (percent, cents)."""
    bases: Counter[Decimal] = Counter()
    for percent, cents in lines:
        bases[percent] += cents
    return [VatSummary(percent, base) for percent, base in sorted(bases.items())]


def _nearest(value: Fraction) -> int:
    whole = (2 * abs(value.numerator) + value.denominator) // (2 * value.denominator)
    return whole if value >= 0 else -whole
