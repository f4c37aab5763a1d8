"""Gathering what a plan may read about one contract."""

from datetime import date
from functools import partial
from typing import Any

from billing.calendars import calendar_of
from billing.indices import read_indices
from billing.models import Contract
from billing.outages import interruptions_of
from billing.plans.base import Facts
from billing.rates.store import read_rates
from billing.rules.taxes import with_dated_vat
from billing.rules.terms import Terms
from billing.standing import series_through
from curves.readings.series import read_series
from curves.rules.clock import Ints, Period
from curves.rules.in_force import Reach, in_force


def facts_of(contract: Contract, through: date) -> Facts[Any]:
    rates = read_rates(contract.plan_code)
    return Facts(
        supplied=contract.period,
        terms=with_dated_vat(contract.plan_terms, rates),
        rates=rates,
        calendar=calendar_of(contract),
        series=series_through(contract, through),
        indices=read_indices(),
        first_typical_wh=_first_typical_wh(contract),
        outages=interruptions_of(contract.point),
        other_contracts=_other_contracts(contract),
        read_series=partial(read_series, contract.point),
    )


def _first_typical_wh(contract: Contract) -> Ints | None:
    """The one in force on the contract's first day, else the first agreed during it."""
    typical = list(contract.point.curves.filter(reach=Reach.TYPICAL, start_date__lte=contract.last_date))
    first_day = min((curve.start_date for curve in typical), default=contract.start_date)
    curve = in_force(typical, max(first_day, contract.start_date))
    return curve.values_wh if curve else None


def _other_contracts(contract: Contract) -> dict[Period, Terms]:
    others = Contract.objects.filter(point=contract.point_id).exclude(pk=contract.pk).prefetch_related("terms")
    return {other.period: other.plan_terms.latest for other in others}
