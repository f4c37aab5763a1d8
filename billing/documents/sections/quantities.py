"""Consumption and history of a point without curves, in its commodity's unit."""

from collections.abc import Iterator
from fractions import Fraction

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from billing.documents.metered import Metered, read_metered
from billing.documents.typeset import Section
from billing.models import Contract
from billing.rules.money import rounded
from curves import wording
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period, twelve_months_to


def quantity_sections(contract: Contract, months: list[Period]) -> Iterator[Section]:
    """Nothing for a point that has never been read, as one on a flat amount may be."""
    metered = read_metered(contract, [*months, *twelve_months_to(months[-1]).months()])
    billed, year = metered[: len(months)], metered[len(months) :]
    if any(month.by_band for month in billed):
        yield _consumption(billed, contract.point.unit)
    if any(month.by_band for month in year):
        yield _history(year, contract.point.unit)


def _bands(months: list[Metered]) -> list[str]:
    return sorted({band for month in months for band in month.by_band})


def _names(bands: list[str]) -> list[str]:
    """A meter without bands has only its total."""
    return [_("Total")] if bands == [ALL_HOURS] else [*bands, _("Total")]


def _figures(month: Metered, bands: list[str], places: int) -> list[str]:
    """What was not read has a dash, never a zero."""
    quantities = [] if bands == [ALL_HOURS] else [month.by_band.get(band) for band in bands]
    quantities.append(month.total if month.by_band else None)
    return ["–" if quantity is None else wording.number(rounded(quantity, places), places) for quantity in quantities]


def _consumption(months: list[Metered], unit: str) -> Section:
    bands = _bands(months)
    places = 3 if any(quantity.denominator > 1 for month in months for quantity in month.by_band.values()) else 0
    return {
        "template": "quantities",
        "title": _("Consumption, %(unit)s") % {"unit": unit},
        "head": [_("Period"), *_names(bands)],
        "rows": [[wording.days(month.period) + _mark(month), *_figures(month, bands, places)] for month in months],
    }


def _history(months: list[Metered], unit: str) -> Section:
    bands, top = _bands(months), max(month.total for month in months) or Fraction(1)
    total = wording.number(rounded(sum((month.total for month in months), Fraction(0)), 0))
    notes = [_("%(quantity)s %(unit)s in all.") % {"quantity": total, "unit": unit}]
    if any(_mark(month) for month in months):
        notes.append(_("* Readings cover only part of the month."))
    return {
        "template": "history",
        "title": _("The last twelve months, %(unit)s") % {"unit": unit},
        "names": _names(bands),
        "months": [
            {
                "label": date_format(month.period.start, "M y") + _mark(month),
                "heights": [float(month.by_band.get(band, 0) / top) for band in bands],
                "figures": _figures(month, bands, 0),
            }
            for month in months
        ],
        "note": " ".join(notes),
    }


def _mark(month: Metered) -> str:
    return "*" if month.by_band and not month.is_whole else ""
