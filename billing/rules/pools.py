"""Charges that span contracts: the price guarantee and the consortium's off-peak discount."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from billing.rules.charges import Due, Unit
from billing.rules.money import rounded, to_cents
from billing.rules.off_peak import OffPeak
from curves.rules.clock import Period
from curves.rules.units import to_mwh


@dataclass(frozen=True)
class Spend:
    """What one contract cost before taxes, and the price that it was promised not to exceed."""

    energy_wh: int
    net_cents: int
    ceiling_eur_mwh: Decimal

    @property
    def ceiling_eur(self) -> Fraction:
        return Fraction(self.ceiling_eur_mwh) * Fraction(self.energy_wh, 10**6)


def price_cap(period: Period, own: Spend, pool: Sequence[Spend]) -> Due:
    """What the pool, `own` included, paid above its ceilings, shared by MWh. No figure gives away a peer's price."""
    above_eur = max(sum(Fraction(each.net_cents, 100) - each.ceiling_eur for each in pool), Fraction(0))
    pool_wh = sum(each.energy_wh for each in pool)
    figures: dict[str, str | int] = {
        "net_cents": own.net_cents,
        "ceiling_eur_mwh": str(own.ceiling_eur_mwh),
        "ceiling_cents": to_cents(own.ceiling_eur),
        "contracts": len(pool),
        "pool_wh": pool_wh,
        "above_cents": to_cents(above_eur),
    }
    price_eur = -above_eur / Fraction(pool_wh, 10**6) if pool_wh else 0
    return Due("price_cap", period, to_mwh(own.energy_wh), Unit.MWH, price_eur, figures=figures)


def off_peak_consortium(year: Period, rate_eur_mwh: Decimal, own: OffPeak, pool: Sequence[OffPeak]) -> Due:
    """The off-peak test on the sum of the pool, `own` included, paid on one contract's own energy."""
    total = sum(pool, OffPeak())
    figures: dict[str, str | int] = {
        "actual_percent": str(rounded(total.actual_percent, 4)),
        "typical_percent": str(rounded(total.typical_percent, 4)),
        "points": str(rounded(total.points_above, 4)),
        "rate": str(rate_eur_mwh),
    }
    price_eur = -total.points_above * Fraction(rate_eur_mwh)
    return Due("off_peak_consortium", year, to_mwh(own.actual_wh), Unit.MWH, price_eur, figures=figures)
