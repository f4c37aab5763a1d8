"""The planner's true-ups: Win-Win, loyalty, the off-peak discount and one black-out. The index is generated."""

from decimal import Decimal

import numpy as np

from billing.contracts.editing import set_terms
from billing.contracts.outages import save_outage
from billing.market.indices import set_indices
from billing.models import Contract, Outage
from billing.rules.outages import Cause
from billing.rules.win_win import FUEL_COST_INDEX
from curves.models import Member
from curves.readings.store import store_readings
from curves.rules.clock import DAY, WEEK, Period, add_months, monday_of, quarter_of
from curves.rules.readings import Readings, Source
from portal.demo.factories import Factory
from portal.demo.story import Story, at

FUEL_COSTS_EUR_MWH = ("41.8", "41.2", "40.3", "39.1", "38.4", "38.9", "40.2", "39.7", "39.3", "39.8", "40.6", "41.5")
EARLIER_YEARS = 2


def add_true_ups(member: Member, factory: Factory, story: Story) -> None:
    """After the readings, some of which the black-out replaces."""
    supplied = story.supplied(factory)
    months = Period.through(supplied.start, story.first_run_date).months()
    set_indices({(FUEL_COST_INDEX, m.start): Decimal(FUEL_COSTS_EUR_MWH[m.start.month - 1]) for m in months})
    for contract in Contract.objects.filter(point__member=member).select_related("point"):
        for since, terms in contract.plan_terms.changes:
            window = {
                "from": add_months(contract.period.end, -12 * (EARLIER_YEARS + 1)),
                "to": contract.last_date,
                "earlier_mwh": terms.expected_mwh * (EARLIER_YEARS - (contract.start_date > supplied.start)),
            }
            agreed = {"win_win": {"alpha": "0.6"}, "loyalty": [window], "off_peak_discount": True}
            set_terms(contract, since, terms.model_dump() | agreed)
    _black_out(member, story)


def _black_out(member: Member, story: Story) -> None:
    """On a Tuesday of the running contract, in a month that the distributor has published."""
    day = monday_of(add_months(story.telemetry_start_date, -1) + 2 * WEEK) + DAY
    outage = Outage(cause=Cause.DEMAND, start_at=at(day, 10, 15), end_at=at(day, 12, 45))
    point = member.points.earliest("code")
    quarters = np.arange(quarter_of(outage.start_at), quarter_of(outage.end_at))
    store_readings(point, Readings.of(quarters, 0, reactive_varh=0), Source.DISTRIBUTOR, outage.end_at)
    save_outage(outage, [point])
