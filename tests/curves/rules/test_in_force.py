from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest

from curves.rules.clock import DAY, Period, monday_of
from curves.rules.in_force import Reach, in_force, in_force_on_each

SPRING = Period(date(2025, 3, 1), date(2025, 5, 1))


@pytest.mark.parametrize("seed", range(5))
def test_curves_found_in_one_pass_are_those_in_force_day_by_day(seed):
    random, versions = np.random.default_rng(seed), []
    for number in range(12):
        day, reach = SPRING.start + int(random.integers(60)) * DAY, list(Reach)[random.integers(3)]
        start_date = day if reach == Reach.TYPICAL else monday_of(day)
        versions.append(SimpleNamespace(number=number, reach=reach, start_date=start_date))
    assert list(in_force_on_each(versions, SPRING.days())) == [in_force(versions, day) for day in SPRING.days()]
