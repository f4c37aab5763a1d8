"""The published quotes behind a price that follows oil."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.market.indices import read_indices
from billing.models.settlements import Priced
from billing.plans.fuel_indexed import fuel_index
from billing.plans.gas_indexed import quarter_first_day, quarter_qe
from billing.rules.charges import Lacking
from billing.rules.indices import Indices

# Each index's name and unit, short enough for a phone, in the order of the columns.
HEADINGS: dict[str, tuple[StrOrPromise, StrOrPromise]] = {
    "brent": ("Brent", _("$/barrel")),
    "gasoil": (_("Gas oil"), "$/t"),
    "btz": ("BTZ", "$/t"),
    "atz": ("ATZ", "$/t"),
    "eur_usd": (_("Exchange rate"), "$/€"),
}


@dataclass(frozen=True)
class FuelQuotes:
    headings: list[tuple[StrOrPromise, StrOrPromise]]
    months: dict[date, list[Decimal | None]]
    """None where the formula does not take that month's."""


@dataclass(frozen=True)
class _NotingIndices(Indices):
    """The plan's own formula runs on these, so only the plan says which fuels and months count."""

    taken: dict[tuple[str, date], Decimal] = field(default_factory=dict)

    def of(self, name: str, day: date, kind: str = "") -> Fraction:
        value, key = super().of(name, day, kind), (name, day.replace(day=1))
        self.taken[key] = self.values[key]
        return value


def fuel_quotes(line: Priced) -> FuelQuotes | None:
    """None if the line does not follow oil, or a quote has been removed since it was priced."""
    if (formula := line.figures.get("formula")) not in ("fuel", "gas_indexed"):
        return None
    indices = _NotingIndices(read_indices().values)
    try:
        if formula == "fuel":
            fuel_index(indices, line.month)
        else:
            quarter_qe(indices, quarter_first_day(line.month))
    except Lacking:
        return None
    months = sorted({month for _name, month in indices.taken})
    names = [name for name in HEADINGS if (name, months[-1]) in indices.taken]
    return FuelQuotes(
        [HEADINGS[name] for name in names],
        {month: [indices.taken.get((name, month)) for name in names] for month in months},
    )
