"""What the gas plans share."""

from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any

from pydantic import Field

from billing.rules.facts import Facts
from billing.rules.terms import Terms
from curves.rules.clock import Period


class GasTerms(Terms, frozen=True):
    volume_coefficient: Annotated[Decimal, Field(gt=0, le=100, decimal_places=8)] = Decimal(1)
    pcs_index: Annotated[str, Field(pattern=r"^[a-z0-9_-]{1,40}$")] = "pcs"
    """The index that gives the local gas's calorific value, in MJ per Smc."""


def volume_smc(facts: Facts[Any], days: Period) -> Fraction:
    """Of days within one month."""
    return facts.quantity(days) * Fraction(facts.terms.on(days.start).volume_coefficient)
