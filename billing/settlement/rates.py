"""What the rate tables add to a contract's months."""

from collections.abc import Iterator
from typing import Any

from billing.models import Contract
from billing.plans.base import Facts
from billing.rules.charges import Blocked, Due
from billing.rules.pass_through import Usage, pass_through
from curves.rules.clock import Period


def rate_charges(contract: Contract, facts: Facts[Any], months: list[Period]) -> Iterator[Due | Blocked]:
    for month in months if facts.rates else ():
        usage = Usage(
            facts.series[month], facts.terms.on(month.start), facts.calendar.regulated, contract.plan.includes
        )
        yield from pass_through(facts.rates, usage)
