from datetime import date, timedelta

from hypothesis import given
from hypothesis import strategies as st

from curves.rules.clock import Period, add_months, twelve_months_to

days = st.dates(date(2015, 1, 1), date(2035, 1, 1))
periods = st.builds(lambda start, length: Period(start, start + timedelta(length)), days, st.integers(1, 800))


def test_the_march_sunday_skips_two_oclock_and_the_october_one_repeats_it():
    march, october = Period.week_of(date(2025, 3, 30)), Period.week_of(date(2025, 10, 26))
    assert (march.hour_count, october.hour_count) == (167, 169)
    assert (march.week_slots()[144:148] - 144).tolist() == [0, 1, 3, 4]
    assert (october.week_slots()[144:149] - 144).tolist() == [0, 1, 2, 2, 3]


@given(periods)
def test_weeks_months_and_years_each_tile_a_period(period):
    for parts in (period.weeks(), period.months(), period.years()):
        assert [part.start for part in parts] == [period.start, *(part.end for part in parts[:-1])]
        assert sum(part.hour_count for part in parts) == period.hour_count


@given(periods, st.data())
def test_an_hours_slot_is_what_the_rome_clock_shows(period, data):
    index = data.draw(st.integers(0, period.hour_count - 1))
    start = period.hour_start(index)
    assert period.week_slots()[index] == start.weekday() * 24 + start.hour


def test_twelve_months_begin_on_a_first_and_stop_with_the_period():
    cut_short = Period.through(date(2025, 3, 5), date(2025, 3, 20))
    assert twelve_months_to(cut_short) == Period.through(date(2024, 4, 1), date(2025, 3, 20))


def test_adding_months_stops_at_the_end_of_a_short_month():
    assert add_months(date(2024, 11, 30), 3) == date(2025, 2, 28)
    assert add_months(date(2025, 1, 15), -2) == date(2024, 11, 15)
