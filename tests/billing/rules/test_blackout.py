from datetime import date
from decimal import Decimal

import numpy as np

from billing.rules.blackout import Cover, indemnities
from billing.rules.facts import Facts
from billing.rules.indices import Indices
from billing.rules.outages import Interruption
from billing.rules.terms import Terms
from curves.rules.bands import ARERA
from curves.rules.clock import Period, first_quarter
from curves.rules.readings import Quality, Readings, Record, Source, resolve
from curves.rules.terms import Dated
from tests.builders import rome

SUPPLIED = Period.through(date(2024, 2, 1), date(2025, 2, 28))
MONDAY_MORNING = Interruption.between(rome("2025-02-10 08:00"), rome("2025-02-10 09:00"), "demand")


def last_months_cents(*outages, zeros=Quality.MEASURED):
    """The point draws 400 kWh an hour, and nothing during an outage."""
    quarters = np.arange(first_quarter(SUPPLIED.start), first_quarter(SUPPLIED.end))
    is_out = np.isin(quarters, [quarter for each in outages for quarter in range(each.start_quarter, each.end_quarter)])
    readings = Readings.of(quarters, np.where(is_out, 0, 100_000), quality=np.where(is_out, zeros, Quality.MEASURED))
    series = resolve(Record.unstored(readings, Source.DISTRIBUTOR), SUPPLIED)
    facts = Facts(SUPPLIED, Dated(((SUPPLIED.start, Terms()),)), ARERA, series, Indices(), outages=outages)
    [line] = indemnities(facts, SUPPLIED.months()[-1], Cover(Decimal(400), run_hours=5, year_hours=20))
    return line.amount_cents


def test_the_twenty_hours_start_afresh_with_each_supply_year():
    in_first_year = Interruption.between(rome("2025-01-07 00:00"), rome("2025-01-07 20:00"), "demand")
    assert last_months_cents(in_first_year, MONDAY_MORNING) == -160_00  # 0.4 MWh at 400 euro


def test_zeros_that_were_only_estimated_earn_nothing():
    assert last_months_cents(MONDAY_MORNING, zeros=Quality.ESTIMATED) == 0
