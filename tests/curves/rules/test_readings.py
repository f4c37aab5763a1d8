from dataclasses import fields
from datetime import date

import numpy as np
import pytest

from curves.rules.clock import Period, first_quarter, quarter_start
from curves.rules.readings import Gap, Quality, Readings, Record, Series, resolve

SPRING = Period(date(2025, 3, 1), date(2025, 5, 1))


@pytest.mark.parametrize("step", [1, 3], ids=["unbroken", "with gaps"])
def test_readings_given_once_amount_to_the_same_as_given_twice(step):
    quarters = first_quarter(SPRING.start) + np.arange(5, 200, step)
    readings = Readings.of(quarters, quarters % 97, quality=1 + quarters % 2, reactive_varh=quarters % 5 - 1)
    record = Record(**vars(readings), source=1 + quarters % 3, available_s=quarters * 900, batch_id=quarters * 0)
    once, twice = resolve(record, SPRING), resolve(Record.joined([record, record]), SPRING)
    for field in fields(Series):
        assert np.array_equal(getattr(once, field.name), getattr(twice, field.name)), field.name


def test_cancelled_readings_leave_a_gap_among_the_rest():
    readings = Readings.of([10, 11, 12, 15], 1, quality=[Quality.MEASURED, Quality.CANCELLED, *[Quality.ESTIMATED] * 2])
    assert readings.without_cancelled().gaps() == [
        Gap(quarter_start(11), quarter_start(12)),
        Gap(quarter_start(13), quarter_start(15)),
    ]
