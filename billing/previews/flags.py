"""The limits that carry no charge, in words and with their real numbers."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from billing.models import Contract
from billing.plans.orobie import OrobieTerms
from billing.rules import flags
from billing.rules.facts import Facts
from billing.rules.money import Exact, rounded
from billing.settlement.facts import facts_of
from curves import wording
from curves.rules.clock import DAY, Period, local_date
from curves.rules.readings import Series
from curves.rules.terms import Dated
from curves.rules.units import to_kwh


@dataclass(frozen=True)
class Flag:
    title: str
    text: str
    raised: bool


def flags_of(contract: Contract, facts: Facts[Any], period: Period) -> list[Flag]:
    """Those that the readings of `period` can tell. The minimum take counts from the contract's first day."""
    series = facts.series[period]
    if not series.period or not issubclass(contract.plan.terms, OrobieTerms):
        return []
    return [
        *_minimum_take(facts, Period(contract.start_date, series.period.end)),
        *_band_powers(facts, series),
        *_power_factor(series),
        *_fed_reactive(series),
    ]


def raised_flags(contract: Contract, now: datetime) -> list[Flag]:
    """On the months that have ended."""
    if (through := local_date(now).replace(day=1) - DAY) < contract.start_date:
        return []
    return [flag for flag in flags_of(contract, facts_of(contract, through), contract.period) if flag.raised]


def _minimum_take(facts: Facts[OrobieTerms], so_far: Period) -> Iterator[Flag]:
    if not (expected_mwh := facts.terms.on(so_far.last_day).expected_mwh):
        return
    if facts.series[so_far].gaps():
        yield Flag(_("Minimum take"), _("It cannot be told while readings are missing."), raised=False)
        return
    take = flags.take(facts.series[so_far], facts.supplied, expected_mwh)
    if take.passed == 1:
        text = _("%(taken)s MWh drawn, against a minimum of %(minimum)s MWh.")
    else:
        text = _("%(taken)s MWh drawn so far. The minimum of %(minimum)s MWh calls for %(so_far)s MWh by now.")
    numbers = {"taken": _mwh(take.taken_wh), "minimum": _mwh(take.minimum_wh), "so_far": _mwh(take.minimum_so_far_wh)}
    yield Flag(_("Minimum take"), text % numbers, take.raised)


def _band_powers(facts: Facts[OrobieTerms], series: Series) -> Iterator[Flag]:
    def limits_kw(terms: OrobieTerms) -> dict[str, Decimal]:
        agreed = terms.band_power_kw.model_dump(exclude_none=True) if terms.band_power_kw else {}
        return {band: agreed.get(band, terms.max_power_kw) for band in facts.calendar.regulated.names}

    limits = Dated(tuple((since, limits_kw(terms)) for since, terms in facts.terms.changes))
    for peak in flags.band_peaks(series, facts.calendar.regulated, limits):
        text = _("Highest quarter-hour: %(power)s kW (%(at)s), against %(limit)s kW in the contract.") % {
            "power": wording.number(peak.power_kw),
            "at": wording.moment(peak.at),
            "limit": wording.number(peak.limit_kw),
        }
        yield Flag(_("Power in band %(band)s") % {"band": peak.band}, text, peak.raised)


def _power_factor(series: Series) -> Iterator[Flag]:
    if factors := flags.power_factors(series):
        named = [factor for factor in factors if factor.raised] or [min(factors, key=lambda factor: factor.value)]
        raised = named[0].raised
        text = _("Not above %(limit)s: %(months)s.") if raised else _("Always above %(limit)s. Lowest: %(months)s.")
        months = "; ".join(f"{wording.month(each.month.start)} ({wording.number(each.value, 3)})" for each in named)
        numbers = {"limit": wording.number(flags.POWER_FACTOR_LIMIT), "months": months}
        yield Flag(_("Monthly power factor"), text % numbers, raised)


def _fed_reactive(series: Series) -> Iterator[Flag]:
    if (fed_varh := flags.fed_reactive_varh(series)) is not None:
        text = _("%(energy)s kvarh of inductive reactive energy were fed into the grid. The contract allows none.")
        yield Flag(_("Reactive energy fed in"), text % {"energy": wording.number(to_kwh(fed_varh))}, fed_varh > 0)


def _mwh(energy_wh: Exact) -> str:
    return wording.number(rounded(Fraction(energy_wh) / 10**6, 3))
