"""Gathering what a plan may read about one contract."""

from datetime import date
from typing import Any

from billing.indices import read_indices
from billing.models import Contract
from billing.plans.base import Facts
from billing.standing import series_through
from curves.rules.bands import ARERA


def facts_of(contract: Contract, through: date) -> Facts[Any]:
    return Facts(
        supplied=contract.period,
        terms=contract.plan_terms,
        calendar=ARERA,
        series=series_through(contract, through),
        indices=read_indices(),
    )
