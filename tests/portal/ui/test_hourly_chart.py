from datetime import date

import numpy as np

from curves.planning.plan import compare_with_plan
from curves.readings.series import read_series
from curves.rules.clock import Period
from curves.rules.readings import Quality
from portal.ui.hourly_chart import hourly_chart
from tests.builders import meter, rome

DAY = Period.day_of(date(2025, 6, 4))


def chart_of(contract, period, now="2026-01-10 12:00"):
    return hourly_chart(compare_with_plan(contract, read_series(contract.point, period)), rome(now))


def test_only_hours_strictly_outside_the_band_are_marked(contract):
    meter(contract.point, DAY, [450, 450.001, 300, 299.999, *[400] * 20])
    chart = chart_of(contract, DAY)
    assert (chart["lowest"][0], chart["plan"][0], chart["highest"][0]) == (400 - 100, 400, 400 + 50)
    assert np.flatnonzero(chart["above"]).tolist() == [1]
    assert np.flatnonzero(chart["below"]).tolist() == [3]


def test_a_measured_zero_is_drawn_and_a_gap_is_not(contract):
    meter(contract.point, DAY, 0, skip=[1])
    chart = chart_of(contract, DAY)
    assert chart["energy"][:3] == [0, None, 0]
    assert chart["missing"][:3] == [0, 1, 0]
    assert chart["below"][:3] == [1, 0, 1]


def test_an_hour_is_missing_only_once_its_readings_have_had_time_to_arrive(contract):
    meter(contract.point, DAY, skip=range(9, 24))
    assert not any(chart_of(contract, DAY, "2025-06-04 10:29")["missing"])
    assert np.flatnonzero(chart_of(contract, DAY, "2025-06-04 10:30")["missing"]).tolist() == [9]


def test_estimates_are_marked(contract):
    meter(contract.point, DAY, quality=[Quality.ESTIMATED, *[Quality.MEASURED] * 23])
    assert np.flatnonzero(chart_of(contract, DAY)["estimated"]).tolist() == [0]


def test_hours_are_named_as_the_clock_showed_them(contract):
    march, october = (chart_of(contract, Period.day_of(day)) for day in (date(2025, 3, 30), date(2025, 10, 26)))
    assert march["days"][0]["hours"][1:3] == ["01:00", "03:00"]
    assert october["days"][0]["hours"][1:5] == ["01:00", "02:00 (UTC+2)", "02:00 (UTC+1)", "03:00"]
    assert (len(march["plan"]), len(october["plan"])) == (23, 25)
