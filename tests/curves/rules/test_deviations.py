from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from curves.rules.clock import Period, first_quarter
from curves.rules.deviations import compare, tolerance
from curves.rules.readings import Quality, Readings, Record, Source, resolve
from curves.rules.terms import CurveTerms, Dated

MONDAY = Period.day_of(date(2025, 1, 6))
TERMS = CurveTerms(max_power_kw=1000)


def hourly(period, energy_wh, source=Source.TELEMETRY, quality=Quality.MEASURED):
    starts = first_quarter(period.start) + 4 * np.arange(period.hour_count)
    readings = Readings.of(starts, energy_wh, quality=quality, by_hour=True)
    return Record.unstored(readings, source)


def compared(record, plan_wh, period=MONDAY, terms=((date.min, TERMS),)):
    return compare(resolve(record, period), np.full(period.hour_count, plan_wh), Dated(terms))


@pytest.mark.parametrize(
    ("plan_wh", "lowest_wh", "highest_wh"),
    [
        (800_000, 640_000, 880_000),  # 20 % and 10 % of the plan
        (300_000, 200_000, 350_000),  # 10 % and 5 % of the maximum power
        (500_000, 400_000, 550_000),  # where the two agree
        (800_009, 640_008, 880_009),  # 640,007.2 and 880,009.9
    ],
)
def test_an_hour_deviates_one_wh_beyond_a_limit_and_not_on_it(plan_wh, lowest_wh, highest_wh):
    energy_wh = [lowest_wh - 1, lowest_wh, highest_wh, highest_wh + 1] * 6
    assert compared(hourly(MONDAY, energy_wh), plan_wh).deviating.tolist() == [True, False, False, True] * 6


@given(power_wh=st.integers(1, 10**9), share=st.fractions(0, 1))
def test_the_limits_are_the_last_whole_wh_within_the_exact_rule(power_wh, share):
    plan_wh = int(power_wh * share)
    top = plan_wh + max(Fraction(plan_wh, 10), Fraction(power_wh, 20))
    bottom = max(0, plan_wh - max(Fraction(plan_wh, 5), Fraction(power_wh, 10)))
    lowest, highest = tolerance(np.array([plan_wh]), CurveTerms(max_power_kw=Decimal(power_wh) / 1000))
    assert int(lowest[0]) - 1 < bottom <= int(lowest[0])
    assert int(highest[0]) <= top < int(highest[0]) + 1


def test_deviations_up_and_down_add_up_even_within_tolerance():
    tally = compared(hourly(MONDAY, [420_000, 380_000] * 12), 400_000).tally()
    assert (tally.deviating_hours, tally.actual_wh, tally.irregularity) == (0, 24 * 400_000, Fraction(5, 100))


@pytest.mark.parametrize(("drawn_wh", "irregularity"), [(0, 0), (1, None)])
def test_with_no_planned_energy_any_draw_is_beyond_measure(drawn_wh, irregularity):
    assert compared(hourly(MONDAY, [drawn_wh] + [0] * 23), 0).tally().irregularity == irregularity


def test_an_hour_with_a_missing_quarter_is_left_out_rather_than_read_as_low():
    tally = compared(hourly(MONDAY, 800_000)[1:], 800_000).tally()
    assert (tally.hours, tally.deviating_hours, tally.planned_wh, tally.deviation_wh) == (23, 0, 23 * 800_000, 0)


def test_an_estimate_sets_the_energy_but_a_measurement_is_what_is_tested():
    estimate = hourly(MONDAY, 900_000, Source.DISTRIBUTOR, Quality.ESTIMATED)
    tally = compared(Record.joined([hourly(MONDAY, 400_000), estimate]), 400_000).tally()
    assert (tally.actual_wh, tally.deviating_hours, tally.deviation_wh) == (24 * 900_000, 0, 0)


def test_an_estimate_alone_is_tested():
    assert compared(hourly(MONDAY, 900_000, quality=Quality.ESTIMATED), 400_000).tally().deviating_hours == 24


def test_each_hour_is_clipped_to_and_tested_on_the_maximum_power_then_in_force():
    period = Period.through(date(2025, 1, 31), date(2025, 2, 1))
    terms = ((period.start, TERMS), (period.last_day, CurveTerms(max_power_kw=200)))
    hours = compared(hourly(period, 300_000), 300_000, period, terms)
    assert hours.plan_wh.tolist() == [300_000] * 24 + [200_000] * 24
    assert hours.highest_wh.tolist() == [350_000] * 24 + [220_000] * 24
    assert hours.deviating.tolist() == [False] * 24 + [True] * 24


@pytest.mark.parametrize(("sunday", "hours"), [(date(2025, 3, 30), 167), (date(2025, 10, 26), 169)])
def test_every_real_hour_of_a_clock_change_week_is_tested(sunday, hours):
    week = Period.week_of(sunday)
    assert compared(hourly(week, 0), 400_000, week).tally().deviating_hours == hours
