from datetime import date

import numpy as np
import pytest

from curves.rules.clock import Period, first_quarter
from curves.rules.deadlines import before_tests, judge
from curves.rules.readings import Readings, Record, Source, resolve
from curves.rules.terms import CurveTerms
from tests.builders import rome

JUNE_16, TESTED = date(2025, 6, 16), Period.week_of(date(2025, 6, 2))
THURSDAY, SATURDAY = rome("2025-06-12"), rome("2025-06-14")


def verdict(hours, supplied_since=date.min):
    """So many hours of the tested week arrive on Thursday, between the two tests."""
    readings = Readings.of(first_quarter(TESTED.start) + np.arange(4 * hours), 100_000)
    record = Record.unstored(readings, Source.TELEMETRY)
    record.available_s[:] = THURSDAY.timestamp()
    return judge(
        before_tests(JUNE_16, CurveTerms(max_power_kw=1000), supplied_since), resolve(record, TESTED), SATURDAY
    )


@pytest.mark.parametrize(("hours", "excluded"), [(151, True), (152, False)])
def test_152_reliable_hours_by_friday_keep_the_week(hours, excluded):
    assert (verdict(hours).moved, verdict(hours).excluded) == (True, excluded)


@pytest.mark.parametrize(("since", "excluded"), [(date(2025, 6, 2), True), (date(2025, 6, 3), False)])
def test_only_a_supply_that_began_after_the_tested_weeks_monday_is_spared(since, excluded):
    assert verdict(0, since).excluded == excluded
