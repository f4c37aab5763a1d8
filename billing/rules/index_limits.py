"""What each index can be, and what it is likely to be. The limits catch a wrong unit, sign or decimal mark."""

from decimal import Decimal
from typing import NamedTuple

PCS = "pcs"


class Span(NamedTuple):
    least: Decimal
    most: Decimal

    def holds(self, value: Decimal) -> bool:
        return self.least <= value <= self.most


class Limits(NamedTuple):
    possible: Span
    likely: Span
    step: Decimal
    """The greatest likely ratio between one value and the next."""


def _limits(least: str, low: str, high: str, most: str, *, step: str) -> Limits:
    return Limits(Span(Decimal(least), Decimal(most)), Span(Decimal(low), Decimal(high)), Decimal(step))


_FUEL_OIL = _limits("1", "80", "1500", "10000", step="1.6")
_GAS_PRICE = _limits("0.001", "0.05", "3", "20", step="2")
LIMITS = {
    "ct": _limits("1", "15", "300", "2000", step="1.6"),
    "brent": _limits("1", "15", "200", "1000", step="1.6"),
    "gasoil": _FUEL_OIL,
    "btz": _FUEL_OIL,
    "atz": _FUEL_OIL,
    "eur_usd": _limits("0.1", "0.8", "1.7", "20", step="1.1"),
    "cci": _GAS_PRICE,
    "qoa": _limits("-1", "0", "0.1", "1", step="8"),
    PCS: _limits("10", "34", "46", "150", step="1.05"),
    "gas_reference": _GAS_PRICE,
    "heat_network_gwh": _limits("0", "1", "1000", "10000", step="3"),
    "istat": _limits("1", "80", "250", "1000", step="1.15"),
}
YEARLY = ("heat_network_gwh", "istat")


def is_possible(kind: str, value: Decimal) -> bool:
    return kind not in LIMITS or LIMITS[kind].possible.holds(value)
