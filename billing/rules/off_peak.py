"""The off-peak discount: how far consumption moved into the last band, against the contract's first typical curve."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from billing.rules.charges import Due, Figures, Lack, Lacking, Missing, Unit
from billing.rules.facts import Facts
from curves.rules.clock import Period
from curves.rules.units import to_mwh


@dataclass(frozen=True)
class OffPeak:
    actual_wh: int = 0
    actual_off_peak_wh: int = 0
    typical_wh: int = 0
    typical_off_peak_wh: int = 0

    def __add__(self, other: "OffPeak") -> "OffPeak":
        return OffPeak(**{name: energy_wh + getattr(other, name) for name, energy_wh in vars(self).items()})

    @property
    def actual_percent(self) -> Fraction:
        return Fraction(100 * self.actual_off_peak_wh, self.actual_wh or 1)

    @property
    def typical_percent(self) -> Fraction:
        return Fraction(100 * self.typical_off_peak_wh, self.typical_wh or 1)

    @property
    def points_above(self) -> Fraction:
        """Never negative. A typical curve with no energy has no share to exceed."""
        return max(self.actual_percent - self.typical_percent, Fraction(0)) if self.typical_wh else Fraction(0)

    @property
    def figures(self) -> Figures:
        return dict(vars(self))


def off_peak_figures(facts: Facts[Any], period: Period) -> OffPeak:
    """Raises `Lacking`."""
    actual_wh = facts.whole(period).hourly_wh
    if (first_typical_wh := facts.read_first_typical_wh()) is None:
        raise Lacking(Missing(Lack.CURVE, {"day": facts.supplied.start.isoformat()}))
    typical_wh = first_typical_wh[period.week_slots()]
    off_peak = facts.calendar.bands(period) == facts.calendar.off_peak
    return OffPeak(*(int(wh.sum()) for wh in (actual_wh, actual_wh[off_peak], typical_wh, typical_wh[off_peak])))


def off_peak_discount(facts: Facts[Any], year: Period, rate_eur_mwh: Decimal) -> Due:
    """Raises `Lacking`."""
    found = off_peak_figures(facts, year)
    price_eur = -found.points_above * Fraction(rate_eur_mwh)
    figures = {**found.figures, "rate": str(rate_eur_mwh)}
    return Due("off_peak", year, to_mwh(found.actual_wh), Unit.MWH, price_eur, year.start.isoformat(), figures)
