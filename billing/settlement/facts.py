"""Gathering what a plan may read about one contract."""

from datetime import date
from functools import cache, partial
from typing import Any, cast

from django.db.models import prefetch_related_objects
from django.utils.functional import SimpleLazyObject

from billing.bonuses.standing import series_through
from billing.contracts.outages import interruptions_of
from billing.market.calendars import calendar_of
from billing.market.indices import read_indices
from billing.market.lighting import read_profile
from billing.market.prices import read_prices
from billing.models import Contract
from billing.rates.peak_hours import read_peak_hours
from billing.rates.store import read_rates
from billing.rules.facts import Facts
from billing.rules.indices import Indices
from billing.rules.taxes import with_dated_vat
from curves.models import SupplyPoint
from curves.readings.series import read_series
from curves.readings.stated import stated_maxima
from curves.readings.totals import read_totals
from curves.rules.clock import Ints
from curves.rules.in_force import Reach, in_force
from curves.rules.readings import Series
from curves.rules.totals import Totals


def facts_of(contract: Contract, through: date) -> Facts[Any]:
    others = other_contracts(contract)
    return facts_from(contract, series_through(contract, through), others)


def other_contracts(contract: Contract) -> list[Contract]:
    """Those of the same point, in order. Their terms are fetched in one query with the contract's own."""
    others = [other for other in Contract.objects.filter(point=contract.point_id) if other != contract]
    prefetch_related_objects([contract, *others], "terms")
    return others


def facts_from(contract: Contract, series: Series, others: list[Contract]) -> Facts[Any]:
    rates = read_rates(contract.plan_code)
    by_interval = contract.point.meter == SupplyPoint.Meter.INTERVAL
    takes_totals = contract.plan.bills_on_account or not by_interval
    return Facts(
        supplied=contract.period,
        terms=with_dated_vat(contract.plan_terms, rates),
        rates=rates,
        calendar=calendar_of(contract),
        series=series,
        # Most contracts follow no index.
        indices=cast(Indices, SimpleLazyObject(read_indices)),
        has_interval_meter=by_interval,
        totals=read_totals(contract.point, contract.period) if takes_totals else Totals(),
        read_prices=read_prices,
        read_profile=read_profile,
        read_peak_hours=cache(read_peak_hours),
        read_stated_maxima=cache(partial(stated_maxima, contract.point, contract.period)),
        read_first_typical_wh=cache(partial(_first_typical_wh, contract)),
        outages=interruptions_of(contract.point),
        other_contracts={other.period: other.plan_terms.latest for other in others},
        read_series=partial(read_series, contract.point),
    )


def _first_typical_wh(contract: Contract) -> Ints | None:
    """The one in force on the contract's first day, else the first agreed during it."""
    typical = list(contract.point.curves.filter(reach=Reach.TYPICAL, start_date__lte=contract.last_date))
    first_day = min((curve.start_date for curve in typical), default=contract.start_date)
    curve = in_force(typical, max(first_day, contract.start_date))
    return curve.values_wh if curve else None
