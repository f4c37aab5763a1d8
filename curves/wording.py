"""Numbers, days and moments as the reader's language writes them."""

from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil
from typing import SupportsInt

from django.utils.formats import date_format, get_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from curves.rules.clock import ROME, Period
from curves.rules.readings import Gap
from curves.rules.units import to_kwh


def number(value: Decimal | int, places: int | None = None) -> str:
    """With thousands marks; to `places` decimals, or to as many as it has."""
    exact = Decimal(value)
    shown = exact.normalize() if places is None else exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    return f"{shown or abs(shown):,f}".translate(_marks(get_language()))


def percent(value: Decimal, places: int | None = None) -> str:
    return f"{number(value, places)}%"


def irregularity(value_percent: Fraction | Decimal) -> str:
    """Rounded up, so that one just beyond a tier's limit does not read as on it."""
    return percent(Decimal(ceil(value_percent * 100)) / 100, 2)


def price(value_eur: Decimal) -> str:
    """With two decimals, or all that it has."""
    return number(value_eur, 2 if value_eur == round(value_eur, 2) else None)


def kwh(energy_wh: SupportsInt, places: int | None = None) -> str:
    return f"{number(to_kwh(energy_wh), places)}\N{NO-BREAK SPACE}kWh"


def euros(cents: int) -> str:
    language, (whole, part) = get_language(), divmod(abs(cents), 100)
    amount = _euro_pattern(language) % {"amount": f"{whole:,}.{part:02}".translate(_marks(language))}
    return f"\N{MINUS SIGN}{amount}" if cents < 0 else amount


def day(value: date) -> str:
    return _named(value, "j F Y")


def weekday(number: int) -> str:
    """Monday is 0."""
    return _named(date.fromisocalendar(2024, 1, number + 1), "l")


def month(value: date) -> str:
    return _named(value, "F Y")


def moment(value: datetime, *, seconds: bool = False) -> str:
    """On the Rome clock: Wednesday 23 December 2026 at 16:00."""
    local = value.astimezone(ROME)
    return _("%(day)s at %(time)s") % {
        "day": _named(local, "l j F Y"),
        "time": local.strftime("%H:%M:%S" if seconds else "%H:%M"),
    }


def days(period: Period) -> str:
    """First and last day, naming a month or year that they share once."""
    first, last = period.start, period.last_day
    if first == last:
        return day(first)
    if (first.year, first.month) == (last.year, last.month):
        return f"{first.day}–{day(last)}"
    return f"{day(first).removesuffix(f' {last.year}')} – {day(last)}"


def gap(value: Gap) -> str:
    start, end = (date_format(edge.astimezone(ROME), "d/m/Y H:i") for edge in (value.start_at, value.end_at))
    return _("from %(start)s to %(end)s") % {"start": start, "end": end}


@lru_cache
def _euro_pattern(language: str) -> str:
    """In the active language, which is only the key."""
    return _("€%(amount)s")


@lru_cache
def _marks(language: str) -> dict[int, str]:
    thousands, decimals = (get_format(f"{name}_SEPARATOR", language) for name in ("THOUSAND", "DECIMAL"))
    return {ord(","): thousands, ord("."): decimals}


def _named(value: date, pattern: str) -> str:
    return _named_in(get_language(), date(value.year, value.month, value.day), pattern)


@lru_cache(maxsize=4096)
def _named_in(language: str, value: date, pattern: str) -> str:
    """In the active language, which is only the key. Django capitalises Italian days and months; Italian does not."""
    text = date_format(value, pattern)
    return text.lower() if language == "it" else text
