"""Each fast way gives what the general one does."""

from dataclasses import fields
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest

from curves.rules.clock import DAY, Period, first_quarter, monday_of
from curves.rules.in_force import Reach, in_force, in_force_on_each
from curves.rules.readings import Readings, Record, Series, resolve

SPRING = Period(date(2025, 3, 1), date(2025, 5, 1))


@pytest.mark.parametrize("seed", range(5))
def test_curves_found_in_one_pass_are_those_in_force_day_by_day(seed):
    random, versions = np.random.default_rng(seed), []
    for number in range(12):
        day, reach = SPRING.start + int(random.integers(60)) * DAY, list(Reach)[random.integers(3)]
        start_date = day if reach == Reach.TYPICAL else monday_of(day)
        versions.append(SimpleNamespace(number=number, reach=reach, start_date=start_date))
    assert list(in_force_on_each(versions, SPRING.days())) == [in_force(versions, day) for day in SPRING.days()]


@pytest.mark.parametrize("step", [1, 3], ids=["unbroken", "with gaps"])
def test_readings_given_once_amount_to_the_same_as_given_twice(step):
    quarters = first_quarter(SPRING.start) + np.arange(5, 200, step)
    readings = Readings.of(quarters, quarters % 97, quality=1 + quarters % 2, reactive_varh=quarters % 5 - 1)
    record = Record(**vars(readings), source=1 + quarters % 3, available_s=quarters * 900, batch_id=quarters * 0)
    once, twice = resolve(record, SPRING), resolve(Record.joined([record, record]), SPRING)
    for field in fields(Series):
        assert np.array_equal(getattr(once, field.name), getattr(twice, field.name)), field.name
