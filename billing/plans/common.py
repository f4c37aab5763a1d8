"""What several tariff sheets share."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from billing.rules.charges import Due, Figures, Unit, monthly_fee
from billing.rules.facts import T
from billing.rules.indices import Indices
from billing.rules.money import Exact, rounded
from curves.rules.clock import Period, add_months

BARRELS_A_TONNE = Fraction("7.4")


class BandEnergy(NamedTuple):
    energy_mwh: Fraction
    price_eur_mwh: Fraction
    figures: Figures


def figure(value: Exact) -> str:
    return f"{rounded(value, 8):f}"


def figures_of(**numbers: Exact) -> dict[str, str]:
    return {name: figure(number) for name, number in numbers.items()}


def energy_and_losses(month: Period, bands: Mapping[str, BandEnergy], losses_percent: Exact) -> Iterator[Due]:
    """A line of each for every band. Losses come from the unrounded amount."""
    for band, (energy_mwh, price_eur_mwh, figures) in bands.items():
        yield Due("energy", month, energy_mwh, Unit.MWH, price_eur_mwh, band, {"band": band, **figures})
        lost = {"band": band, "percent": figure(losses_percent), "energy_mwh": figure(energy_mwh)}
        yield Due("losses", month, energy_mwh * Fraction(losses_percent) / 100, Unit.MWH, price_eur_mwh, band, lost)


def yearly_fee(month: Period, fee_eur: Exact, **figures: str) -> Due:
    due = monthly_fee("fixed_fee", month, Fraction(fee_eur) / 12)
    return replace(due, figures={**due.figures, "yearly": figure(fee_eur), **figures})


def two_monthly_if(is_small: bool, terms: T) -> T:
    """Small points are invoiced every two months, unless their terms say how often."""
    is_open = "invoice_months" not in terms.model_fields_set
    return terms.model_copy(update={"invoice_months": 2}) if is_small and is_open else terms


def usd_a_tonne(indices: Indices, fuel: str, month: date) -> Fraction:
    return indices.of(fuel, month) * (BARRELS_A_TONNE if fuel == "brent" else 1)


def months_before(month: date, earliest: int, latest: int) -> list[date]:
    return [add_months(month.replace(day=1), -back) for back in range(earliest, latest - 1, -1)]
