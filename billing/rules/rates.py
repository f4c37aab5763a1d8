"""Dated tables of regulated rates and taxes, and which rate holds on which day."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from curves.rules.clock import DAY, Period


class Basis(StrEnum):
    POINT = "point"
    """Euro a year."""
    POWER = "power"
    """Euro per kW a year."""
    ENERGY = "energy"
    """Euro per kWh."""
    FLAT = "flat"
    """Euro a month, however few of its days were supplied."""
    REACTIVE = "reactive"
    """Euro per kvarh."""
    VOLUME = "volume"
    """Euro per Smc, in steps of the month."""
    VOLUME_YTD = "volume_ytd"
    """Euro per Smc, in steps that fill up over the calendar year."""
    PERCENT = "percent"


class Hours(StrEnum):
    PEAK = "peak"
    """Those on Terna's list for the year."""
    OTHER = "other"


CLASS_PATTERN = r"^[A-Za-z0-9_.-]{0,20}$"
PER_SMC = (Basis.VOLUME, Basis.VOLUME_YTD)
_FIXED = (Basis.POINT, Basis.FLAT)
_PASSED_THROUGH = (Basis.POINT, Basis.POWER, Basis.ENERGY, Basis.FLAT)
_START = attrgetter("start_date")
VAT_CODES = ("vat_standard", "vat_reduced")
BASES: dict[str, tuple[Basis, ...]] = {
    **dict.fromkeys(("network", "dispatching", "capacity"), _PASSED_THROUGH),
    "system": (*_PASSED_THROUGH, *PER_SMC),
    **dict.fromkeys(("transport", "storage"), (*_FIXED, *PER_SMC)),
    **dict.fromkeys(("distribution_fixed", "metering"), _FIXED),
    **dict.fromkeys(("reactive", "reactive_fed"), (Basis.REACTIVE,)),
    "excise": (Basis.ENERGY, Basis.FLAT, *PER_SMC),
    "regional_surcharge": PER_SMC,
    **dict.fromkeys(VAT_CODES, (Basis.PERCENT,)),
}
COMMODITY_BASES: dict[str, tuple[Basis, ...]] = {
    "electricity": (*_PASSED_THROUGH, Basis.REACTIVE, Basis.PERCENT),
    "gas": (*_FIXED, *PER_SMC, Basis.PERCENT),
    "heat": (*_PASSED_THROUGH, Basis.PERCENT),
}


class Step(NamedTuple):
    """What lies above one limit, up to and including another."""

    above: Decimal | None = None
    up_to: Decimal | None = None


class Item(NamedTuple):
    """What one line bills. The rates of an item follow one another in time."""

    code: str
    basis: Basis
    name: str = ""
    step: Step = Step()
    """The slice that is billed: kWh, Smc or, of reactive energy, per cent of the active."""
    months: Step = Step()
    """The months that it applies to, by their kWh."""
    hours: str = ""
    """One of `Hours`, or empty for all."""


@dataclass(frozen=True)
class DatedRate:
    item: Item
    value: Decimal
    start_date: date
    last_date: date | None = None
    """It gives way to the item's next rate in any case."""
    voltage: str = ""
    losses_percent: Decimal = Decimal(0)
    serves_as_estimate: bool = False
    rate_class: str = ""

    def has_run_out(self, day: date) -> bool:
        return self.last_date is not None and self.last_date < day


def by_item(rates: Iterable[DatedRate]) -> dict[Item, list[DatedRate]]:
    """Each item's rates, earliest first."""
    tables = defaultdict(list)
    for rate in sorted(rates, key=_START):
        tables[rate.item].append(rate)
    return tables


def for_class(table: Sequence[DatedRate], rate_class: str) -> list[DatedRate]:
    """From a class's first rate on, only its own count: when they run out, the full rate is no stand-in."""
    own = [rate for rate in table if rate_class and rate.rate_class == rate_class]
    until = own[0].start_date if own else date.max
    return [rate for rate in table if not rate.rate_class and rate.start_date < until] + own


def stretches(table: Sequence[DatedRate], period: Period) -> list[tuple[Period, DatedRate]]:
    """The period cut where a rate starts or runs out, with the latest to have started. Earlier days are left out."""
    found = []
    first = max(bisect_right(table, period.start, key=_START) - 1, 0)
    for rate, following in pairwise([*table[first : bisect_left(table, period.end, key=_START)], None]):
        if rate and (days := Period(rate.start_date, following.start_date if following else period.end) & period):
            end = min(max(rate.last_date + DAY, days.start), days.end) if rate.last_date else days.end
            found += [(part, rate) for part in (Period(days.start, end), Period(end, days.end)) if part]
    return found
