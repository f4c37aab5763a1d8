import csv
from datetime import date
from io import StringIO
from pathlib import Path

import numpy as np
import pytest
from django.core.management import CommandError, call_command
from hypothesis import given
from hypothesis import strategies as st

from curves.models import Closure
from curves.planning.suggest import suggest_for, suggest_from_readings
from curves.rules.clock import DAY, WEEK, Period, first_quarter
from curves.rules.readings import Quality, Readings
from tests.benchmarks.suggestion import measure
from tests.builders import meter, rome

FACTORIES = Path(__file__).parents[4] / "shared/data/factories-2016.csv"
SHIFT = np.array(([100] * 8 + [700] * 8 + [100] * 8) * 5 + [100] * 48)
PAST = Period(date(2025, 5, 5), date(2025, 5, 28))
JUNE_2, JUNE_9, NOW = date(2025, 6, 2), date(2025, 6, 9), rome("2025-05-28 09:00")


def work(point, period=PAST, **options):
    meter(point, period, SHIFT[period.week_slots()], **options)


def suggested_kwh(point, week=JUNE_9, now=NOW):
    return (suggest_for(point, week, now).values_wh / 1000).tolist()


def test_a_steady_plant_is_suggested_its_own_week(point):
    work(point)
    assert suggested_kwh(point) == SHIFT.tolist()
    assert "5–27 May 2025" in suggest_for(point, JUNE_9, NOW).basis


def test_holidays_and_closures_are_planned_as_days_off(point):
    work(point)
    Closure.objects.create(member=point.member, start_date=date(2025, 6, 6), last_date=date(2025, 6, 6))
    suggestion = suggest_for(point, JUNE_2, NOW)
    assert suggestion.closed_days == [0, 4]
    assert suggestion.values_wh.reshape(7, 24).max(axis=1).tolist() == [
        n * 1000 for n in (100, 700, 700, 700, 100, 100, 100)
    ]


def test_a_day_off_takes_its_night_shift_out_of_the_next_morning(point):
    meter(point, PAST, np.array([100] * 6 + [700] * 120 + [100] * 42)[PAST.week_slots()])
    Closure.objects.create(member=point.member, start_date=date(2025, 6, 13), last_date=date(2025, 6, 13))
    assert suggested_kwh(point)[96:] == [100] * 72


def test_a_past_closure_does_not_drag_the_suggestion_down(point):
    work(point)
    meter(point, shut := Period(date(2025, 5, 12), PAST.end), 20, at=NOW)
    Closure.objects.create(member=point.member, point=point, start_date=shut.start, last_date=shut.last_day)
    assert suggested_kwh(point) == SHIFT.tolist()
    assert set(suggest_for(point, JUNE_9, NOW).closed_day_wh) == {20_000}


def test_gaps_are_not_zeros_and_estimates_give_way_to_measurements(point):
    work(point, Period(PAST.start, date(2025, 5, 19)), skip=range(30, 100))
    meter(point, Period(date(2025, 5, 19), PAST.end), 333, quality=Quality.ESTIMATED)
    assert np.allclose(suggested_kwh(point), SHIFT, rtol=0.1)


def test_one_day_is_enough_and_none_is_not(point):
    assert suggest_for(point, JUNE_9, NOW) is None
    work(point, Period.day_of(date(2025, 5, 27)))
    assert suggested_kwh(point)[:120] == SHIFT[:120].tolist()


def test_it_stays_under_the_maximum_power(point):
    meter(point, PAST, 1200)
    assert set(suggested_kwh(point)) == {1000}


def test_it_uses_nothing_that_was_not_known_yet(point):
    work(point)
    meter(point, Period(PAST.start, JUNE_9), 900, at=rome("2025-06-09"))
    assert suggested_kwh(point) == SHIFT.tolist()


@pytest.mark.parametrize(("last_year_kwh", "peak_kwh"), [(None, 700), (100, 100)])
def test_the_year_end_is_a_break_unless_the_plant_worked_through_the_last(point, last_year_kwh, peak_kwh):
    work(point, Period(date(2024, 12, 1), date(2025, 12, 23)))
    if last_year_kwh:
        meter(point, Period(date(2024, 12, 24), date(2025, 1, 1)), last_year_kwh)
    assert max(suggested_kwh(point, date(2025, 12, 29), rome("2025-12-23"))) == peak_kwh


@given(st.sampled_from([date(2025, 4, 7), date(2025, 11, 3)]), st.integers(0, 2**32 - 1), st.floats(0.3, 1))
def test_nothing_from_wednesday_on_changes_it_and_it_stays_within_what_was_read(week, seed, share_read):
    random, days = np.random.default_rng(seed), Period(week - 3 * WEEK, week + WEEK)
    hours = np.flatnonzero(random.random(days.hour_count) < share_read)
    whole = Readings.of(first_quarter(days.start) + 4 * hours, random.integers(2, 9, len(hours)) * 10**5, by_hour=True)
    before = whole[whole.quarter < first_quarter(week - 5 * DAY)]
    values_wh = suggest_from_readings(whole, week, {}).values_wh
    assert np.array_equal(values_wh, suggest_from_readings(before, week, {}).values_wh)
    assert 2 * 10**5 <= values_wh.min() <= values_wh.max() <= 8 * 10**5


def test_the_command_prints_the_layout_of_a_books_curves(tmp_path):
    rows = [f"{PAST.hour_start(n).isoformat()},{kwh}" for n, kwh in enumerate(SHIFT[PAST.week_slots()])]
    (path := tmp_path / "plant.csv").write_text("\n".join(["start,kwh", *rows]))
    arguments = ["suggest", str(path), "--max-power-kw", "650.5", "--to", "2025-06-09", "--from"]
    call_command(*arguments, "2025-06-02", stdout=(printed := StringIO()))
    days = list(csv.DictReader(StringIO(printed.getvalue())))
    assert [(row["week"], row["09"]) for row in days if row["day"] == "mon"] == [
        ("2025-06-02", "100"),
        ("2025-06-09", "650.5"),
    ]
    with pytest.raises(CommandError, match="the file has none"):
        call_command(*arguments, "2025-05-05")


@pytest.mark.skipif(not FACTORIES.exists(), reason="the real factories' loads are not beside the checkout")
def test_on_real_factories_it_earns_a_fifth_more_than_the_median_of_four_weeks():
    (baseline, _), (ours, _) = measure(FACTORIES, "DE-BW")
    assert ours.mean() >= 1.2 * baseline.mean()
