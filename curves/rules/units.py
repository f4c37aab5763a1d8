"""Energy is kept in whole Wh, and becomes a decimal only to be shown or priced."""

from decimal import ROUND_HALF_UP, Decimal
from typing import SupportsInt


def to_wh(energy_kwh: Decimal) -> int:
    return int((energy_kwh * 1000).to_integral_value(ROUND_HALF_UP))


def to_kwh(energy_wh: SupportsInt) -> Decimal:
    return Decimal(int(energy_wh)) / 1000


def to_mwh(energy_wh: SupportsInt) -> Decimal:
    return Decimal(int(energy_wh)) / 1_000_000


def hundredths(percent: Decimal) -> int:
    """A percentage in ten-thousandths of the whole, so that arrays can be compared in integers."""
    return int(percent * 100)


WHOLE = 10_000
