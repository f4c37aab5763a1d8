from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from curves.readings.packing import pack, unpack
from curves.readings.series import read_record, read_series
from curves.readings.store import store_readings
from curves.refusals import Refusal
from curves.rules.clock import Period, first_quarter
from curves.rules.readings import Gap, Quality, Readings, Source
from tests.builders import meter, rome

DAY = Period.day_of(date(2025, 3, 4))
FIRST = first_quarter(DAY.start)
LATER = rome("2025-03-05 08:00")


def first_hour(point):
    series = read_series(point, DAY)
    return series.hourly_wh[0] / 1000, series.hourly_tested_wh[0] / 1000


def test_the_distributor_wins_then_telemetry_then_staff_whatever_the_order_of_arrival(point):
    meter(point, DAY, 200, source=Source.TELEMETRY)
    meter(point, DAY, 100, source=Source.STAFF, quality=Quality.ESTIMATED)
    assert first_hour(point) == (200, 200)
    meter(point, DAY, 300)
    meter(point, DAY, 250, source=Source.TELEMETRY)
    assert first_hour(point) == (300, 300)


def test_an_estimate_gives_the_energy_while_deviations_are_tested_on_the_measurement(point):
    meter(point, DAY, 200, source=Source.TELEMETRY)
    meter(point, DAY, 900, quality=Quality.ESTIMATED)
    assert first_hour(point) == (900, 200)
    assert read_series(point, DAY).reliable_hours(LATER) == 24


def test_a_correction_wins_and_the_earlier_value_stays_on_record_with_its_moment(point):
    meter(point, DAY, 400)
    meter(point, DAY, 800, at=LATER)
    record = read_record(point, DAY)
    told = record[record.quarter == FIRST]
    assert first_hour(point) == (800, 800)
    assert told.energy_wh.tolist() == [100_000, 200_000]
    assert told.available_s.tolist() == [rome("2025-03-04 00:15").timestamp(), LATER.timestamp()]


def test_only_first_values_of_history_are_backdated(point):
    meter(point, DAY, quality=Quality.ESTIMATED)
    meter(point, DAY)
    assert read_series(point, DAY).reliable_hours(LATER) == 0


def test_a_cancelled_value_gives_way_to_the_next_source(point):
    meter(point, DAY, 200, source=Source.TELEMETRY)
    meter(point, DAY, 300)
    meter(point, DAY, 0, quality=Quality.CANCELLED)
    assert first_hour(point) == (200, 200)


def test_an_hour_is_whole_only_with_its_fourth_quarter(point):
    for quarter in (2, 0, 3):
        store_readings(point, Readings.of([FIRST + quarter], 10), Source.TELEMETRY, LATER)
    series = read_series(point, DAY)
    assert not series.hourly_complete[0]
    assert series.gaps(before=rome("2025-03-04 01:10")) == [Gap(rome("2025-03-04 00:15"), rome("2025-03-04 00:30"))]
    store_readings(point, Readings.of([FIRST + 1], 10), Source.TELEMETRY, LATER)
    assert read_series(point, DAY).reliable_hours(LATER) == 1
    assert read_series(point, DAY).reliable_hours(LATER - timedelta(seconds=1)) == 0


def test_storing_the_same_readings_again_stores_nothing(point):
    assert (meter(point, DAY), meter(point, DAY)) == (96, 0)


@pytest.mark.parametrize("energy_wh", [-1, 2**31])
def test_a_value_that_cannot_be_stored_is_refused(point, energy_wh):
    with pytest.raises(Refusal, match="Check the sign and the unit"):
        store_readings(point, Readings.of([FIRST, FIRST + 1], [5, energy_wh]), Source.TELEMETRY, LATER)
    assert not len(read_record(point, DAY))


@given(st.integers(0, 10**9))
def test_an_hourly_reading_keeps_every_wh(energy_wh):
    assert Readings.of([FIRST], [energy_wh], by_hour=True).energy_wh.sum() == energy_wh


@given(
    st.sampled_from([date(2025, 3, 29), date(2025, 10, 25)]),
    st.dictionaries(st.integers(0, 300), st.tuples(st.integers(0, 2**31 - 1), st.integers(-1, 99)), min_size=1),
)
def test_packing_changes_no_value_across_clock_changes(day, values):
    energy_wh, reactive_varh = np.array(list(values.values())).T
    given_ = Readings.of(first_quarter(day) + np.array(list(values)), energy_wh, reactive_varh=reactive_varh).in_order()
    found = unpack(list(pack(given_, Source.TELEMETRY, LATER)))
    assert all(np.array_equal(column, getattr(found, name)) for name, column in vars(given_).items())
