"""Generated indices and hourly PUN. A month's figures are the same whenever they are asked for."""

from datetime import date
from decimal import Decimal
from math import cos, pi, sin
from random import Random

from curves.rules.clock import Period, clock_hours, first_quarter

# Each index's usual value, which also sets its decimals, and the share by which it drifts.
_MONTHLY = {
    "brent": ("78.00", 0.08),
    "gasoil": ("720.00", 0.07),
    "btz": ("500.00", 0.07),
    "atz": ("440.00", 0.08),
    "eur_usd": ("1.1000", 0.02),
    "cci": ("0.420000", 0.09),
    "qoa": ("0.008000", 0.05),
    "pcs": ("38.900", 0.004),
    "gas_reference": ("0.820000", 0.05),
}
_DRIFT_MONTHS = 29
_PUN_EUR_MWH = (
    106, 100, 96, 94, 95, 102, 116, 130, 136, 126, 116, 110, 104, 102, 107, 115, 125, 138, 148, 154, 147, 132, 120, 110,
)  # fmt: skip
_WEEKDAY_LEVELS = (1, 1.02, 1.02, 1.01, 1, 0.92, 0.85)


def indices_of(month: date) -> dict[tuple[str, date], Decimal]:
    wave = sin(2 * pi * (12 * month.year + month.month) / _DRIFT_MONTHS)
    values = {}
    for name, (usual, drift) in _MONTHLY.items():
        level = 1 + drift * (wave + Random(f"{name} {month}").uniform(-0.3, 0.3))
        values[name, month] = (Decimal(usual) * Decimal(level)).quantize(Decimal(usual))
    if month.month == 12:
        values["heat_network_gwh", month] = Decimal(84 + month.year % 7)
        values["istat", month] = 100 + Decimal("1.9") * (month.year - 2015)
    return values


def pun_of(days: Period) -> dict[int, Decimal]:
    """By quarter-hour: dearer in winter and in the evening, cheaper at weekends and under the summer sun."""
    prices: dict[int, Decimal] = {}
    for day in days.days():
        chance, winter = Random(f"pun {day}"), cos(2 * pi * (day.month - 1) / 12)
        level = (1 + 0.08 * winter) * _WEEKDAY_LEVELS[day.weekday()] * chance.uniform(0.9, 1.1)
        for place, hour in enumerate(clock_hours(day)):
            sun = 12 * (1 - winter) if 10 <= hour < 16 else 0
            price = Decimal(f"{_PUN_EUR_MWH[hour] * level - sun + chance.uniform(-4, 4):.2f}")
            prices |= {first_quarter(day) + 4 * place + part: price for part in range(4)}
    return prices
