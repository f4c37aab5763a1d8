"""Amounts are exact fractions of a euro until a line rounds them, once."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

Exact = Fraction | Decimal | int


def rounded(value: Exact, places: int) -> Decimal:
    """Half away from zero, with no trailing zeros."""
    numerator, denominator = value.as_integer_ratio()
    scale: int = 10**places
    return Decimal(_nearest(numerator * scale, denominator)) / scale


def to_cents(amount_eur: Exact) -> int:
    return cost_cents(1, amount_eur)


def cost_cents(quantity: Exact, price_eur: Exact) -> int:
    # Plain integers, because a `Fraction` would reduce itself at every step.
    (units, per_unit), (euros, per_euro) = quantity.as_integer_ratio(), price_eur.as_integer_ratio()
    return _nearest(100 * units * euros, per_unit * per_euro)


def to_euros(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


def known_sum(amounts_cents: Iterable[int | None]) -> int | None:
    """None if any of them is unknown, since a sum of the rest would pass for the whole."""
    amounts = list(amounts_cents)
    return None if None in amounts else sum(filter(None, amounts))


@dataclass(frozen=True)
class VatSummary:
    percent: Decimal
    base_cents: int

    @property
    def vat_cents(self) -> int:
        return _nearest(*(self.base_cents * Fraction(self.percent) / 100).as_integer_ratio())


def vat_summaries(lines: Iterable[tuple[Decimal, int]]) -> list[VatSummary]:
    """VAT is worked out for each rate on the sum of a document's lines, given as (percent, cents)."""
    bases: Counter[Decimal] = Counter()
    for percent, cents in lines:
        bases[percent] += cents
    return [VatSummary(percent, base) for percent, base in sorted(bases.items())]


def _nearest(numerator: int, denominator: int) -> int:
    whole = (2 * abs(numerator) + denominator) // (2 * denominator)
    return whole if numerator >= 0 else -whole
