from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from curves.rules.clock import DAY, Period
from portal.demo import loads
from portal.demo.factories import FACTORIES

PLANTS = {plant.name: plant for factory in FACTORIES for plant in factory.plants}


def energy_wh(name, day):
    return loads.readings(PLANTS[name], Period.day_of(day)).energy_wh


@given(st.sampled_from(list(PLANTS)), st.dates(date(2024, 1, 1), date(2040, 1, 1)), st.integers(0, 20))
def test_a_day_reads_the_same_however_it_is_asked_for(name, day, days_before):
    longer = Period(day - days_before * DAY, day + 3 * DAY)
    within = loads.readings(PLANTS[name], longer)[longer.quarters_of(Period.day_of(day))]
    alone = loads.readings(PLANTS[name], Period.day_of(day))
    assert np.array_equal(within.energy_wh, alone.energy_wh)
    assert np.array_equal(within.reactive_varh, alone.reactive_varh)
    assert ((alone.reactive_varh > 0) & (alone.reactive_varh < alone.energy_wh)).all()


@pytest.mark.parametrize(("day", "quarters"), [(date(2026, 3, 29), 92), (date(2026, 10, 25), 100)])
def test_shifts_keep_to_the_clock_when_it_changes(day, quarters):
    week = loads.readings(PLANTS["Officina"], Period(day, day + 2 * DAY)).energy_wh
    monday = week[quarters:]
    assert len(monday) == 96
    assert monday[4 * 9 : 4 * 10].sum() > 4 * monday[4 * 6 : 4 * 7].sum()


@pytest.mark.parametrize("day", [date(2026, 6, 7), date(2026, 6, 2), date(2026, 4, 6), date(2026, 8, 18)], ids=str)
def test_a_workshop_rests_on_sundays_and_holidays_and_in_august(day):
    assert energy_wh("Officina", day).sum() < energy_wh("Officina", date(2026, 6, 9)).sum() / 2


def test_a_cold_store_works_hardest_in_august():
    assert energy_wh("Celle", date(2026, 8, 18)).sum() > 1.3 * energy_wh("Celle", date(2026, 1, 20)).sum()
