import numpy as np

from curves.rules.clock import first_quarter
from curves.rules.readings import Readings
from tests.billing.plans.sheets import JANUARY, cents, priced


def january(hourly_kwh, **terms):
    hours = first_quarter(JANUARY.start) + 4 * np.arange(JANUARY.hour_count)
    readings = Readings.of(hours, hourly_kwh * 1000, by_hour=True)
    return cents(priced("orobie", JANUARY, readings=readings, max_power_kw=1000, energy_price=60, **terms))


def test_excess_energy_costs_the_energy_price_if_the_contract_names_no_other():
    assert january(1200)["energy_excess"] == 744 * 6_00  # 0.1 MWh an hour above 1,100 kWh


def test_loyalty_counts_only_the_energy_within_its_window():
    lines = january(500, loyalty=[{"from": "2025-01-11", "to": "2025-01-20"}])
    assert lines["loyalty 2025-01-11"] == -43_44  # 120 MWh at 0.362
