from datetime import date

import numpy as np
import pytest

from curves.quality.estimates import propose_estimates, store_estimates
from curves.readings.series import read_series
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import Quality, Source
from tests.builders import meter, rome

LATER = rome("2025-12-01 10:00")


def day(month, number):
    return Period.day_of(date(2025, month, number))


def test_a_gap_takes_the_median_of_the_nearest_measured_like_days(point):
    for number, kwh in {4: 100, 11: 200, 25: 900}.items():
        meter(point, day(2, number), kwh)
    meter(point, day(3, 4), 5, quality=Quality.ESTIMATED)
    meter(point, day(2, 17), 5)
    meter(point, day(2, 18), 400, skip=[9])
    assert store_estimates(point, day(2, 18), LATER, previewed_wh=200_000) == 4
    series = read_series(point, day(2, 18))
    assert series.hourly_wh[8:11].tolist() == [400_000, 200_000, 400_000]
    assert np.flatnonzero(series.estimated & (series.source == Source.STAFF)).tolist() == [36, 37, 38, 39]


def test_a_holiday_is_like_a_sunday(point):
    meter(point, day(4, 27), 10)
    meter(point, day(4, 24), 500)
    assert propose_estimates(point, day(5, 1), LATER)[0].like_days == [date(2025, 4, 27)]


@pytest.mark.parametrize(
    ("like", "gap", "hours"),
    [(day(3, 23), day(3, 30), [0, 1, *range(3, 24)]), (day(10, 19), day(10, 26), [0, 1, 2, *range(2, 24)])],
)
def test_estimates_follow_the_clock_when_it_changes(point, like, gap, hours):
    meter(point, like, np.arange(24))
    store_estimates(point, gap, LATER, previewed_wh=1000 * sum(hours))
    assert (read_series(point, gap).hourly_wh // 1000).tolist() == hours


def test_only_ended_quarter_hours_are_estimated(point):
    meter(point, day(2, 11))
    assert len(propose_estimates(point, day(2, 18), rome("2025-02-18 01:20"))[0].readings) == 5


@pytest.mark.parametrize(
    ("period", "cause"),
    [
        (Period(date(2025, 2, 18), date(2025, 2, 20)), "19 February 2025 has no like day"),
        (Period.day_of(date(2024, 12, 31)), "No reading is missing"),
        (Period(date(2025, 2, 18), date(2025, 2, 1)), "Choose from 1 to 31 days"),
        (day(2, 18), "has changed since you saw it"),
    ],
)
def test_a_refusal_names_its_cause_and_stores_nothing(point, period, cause, settings):
    settings.LANGUAGE_CODE = "en"
    meter(point, day(2, 11))
    with pytest.raises(Refusal, match=cause):
        store_estimates(point, period, LATER, previewed_wh=1)
    assert point.reading_days.count() == 1
