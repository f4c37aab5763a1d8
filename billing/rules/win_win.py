"""Win-Win: the member shares in how far the fuel cost index ended from a reference."""

from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, Self

from pydantic import BaseModel, Field, model_validator

from billing.rules.charges import Due, Unit
from billing.rules.facts import Facts
from billing.rules.money import rounded
from billing.rules.terms import Amount
from curves.rules.clock import Period
from curves.rules.units import to_mwh

FUEL_COST_INDEX = "ct"

Share = Annotated[Decimal, Field(ge=0, le=1, decimal_places=8)]
Stretch = tuple[Decimal, Fraction]
"""A share, and the euro per MWh that it is taken of: negative below the reference."""


class WinWin(BaseModel, frozen=True, extra="forbid"):
    """The base option has only the first two. The collar has them all."""

    reference: Amount = Decimal(41)
    alpha: Share
    floor: Amount | None = None
    ceiling: Amount | None = None
    alpha_inner: Share | None = None
    beta_inner: Share | None = None
    beta: Share | None = None

    @model_validator(mode="after")
    def _whole_collar(self) -> Self:
        if len({part is None for part in (self.floor, self.ceiling, self.alpha_inner, self.beta_inner, self.beta)}) > 1:
            raise ValueError("a collar needs its floor, its ceiling and all four shares")
        if self.floor is not None and self.ceiling is not None and not self.floor <= self.reference <= self.ceiling:
            raise ValueError("the reference must lie between the floor and the ceiling")
        return self

    def stretches(self, cost: Fraction) -> list[Stretch]:
        """The way from the reference to that cost, cut where the share changes."""
        reference = Fraction(self.reference)
        if cost < reference:
            edge = reference if self.floor is None else max(cost, Fraction(self.floor))
            inner, outer = self.alpha_inner, self.alpha
        elif self.ceiling is not None and self.beta is not None:
            edge = min(cost, Fraction(self.ceiling))
            inner, outer = self.beta_inner, self.beta
        else:
            return []
        return [(share, way) for share, way in ((inner, edge - reference), (outer, cost - edge)) if share and way]


def win_win(facts: Facts[Any], period: Period, option: WinWin) -> Due:
    """Raises `Lacking`. A month with no consumption needs no index."""
    series = facts.whole(period)
    monthly_wh = {month.start: int(series[month].energy_wh.sum()) for month in period.months()}
    energy_wh = sum(monthly_wh.values())
    weighted = sum(facts.indices.of(FUEL_COST_INDEX, month) * wh for month, wh in monthly_wh.items() if wh)
    cost = Fraction(weighted, energy_wh) if energy_wh else Fraction(option.reference)
    stretches = option.stretches(cost)
    figures = {"cost": str(rounded(cost, 8)), "reference": str(option.reference)}
    for place, (share, way) in enumerate(stretches):
        figures |= {f"share_{place}": str(share), f"way_{place}": str(rounded(abs(way), 8))}
    price_eur = sum(Fraction(share) * way for share, way in stretches)
    return Due("win_win", period, to_mwh(energy_wh), Unit.MWH, price_eur, figures=figures)
