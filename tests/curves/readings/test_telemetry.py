from dataclasses import fields
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from billing.contracts.editing import set_terms
from curves.models import ReadingDay, SupplyPoint
from curves.readings.compaction import compact_point
from curves.readings.series import read_record, read_series
from curves.readings.telemetry import MAX_READINGS, GatewayBatch, receive_batch
from curves.refusals import Refusal
from curves.rules.clock import Period, first_quarter, quarter_start
from curves.rules.readings import NEVER, Series
from tests.builders import make_point, rome

DAY = Period.day_of(date(2025, 10, 26))
NOW = rome("2025-10-28 09:00")
pytestmark = pytest.mark.django_db


def reading(quarter=0, kwh="100", **more):
    return {"start": quarter_start(first_quarter(DAY.start) + quarter).isoformat(), "kwh": kwh, **more}


def send(point, *readings, at=NOW):
    batch = GatewayBatch(readings=[{"point": point.code} | each for each in readings])
    return receive_batch(batch, SupplyPoint.objects.all(), at)


@pytest.mark.parametrize(
    ("seconds", "kwh", "whole_wh", "estimated"),
    [(900, "1.005", 1005, False), (810, "90", 100_000, False), (809, "80.9", 90_000, True), (600, "0.001", 2, True)],
)
def test_a_partly_measured_value_is_scaled_up_and_below_90_percent_is_an_estimate(
    point, seconds, kwh, whole_wh, estimated
):
    send(point, reading(kwh=kwh, kvarh=kwh, measured_seconds=seconds))
    series = read_series(point, DAY)
    assert (series.energy_wh[0], series.reactive_varh[0], series.estimated[0]) == (whole_wh, whole_wh, estimated)


def test_the_reliable_share_is_that_of_the_terms_in_force_on_the_day(contract):
    set_terms(contract, date(2025, 10, 1), contract.terms.get().values | {"reliable_percent": 95})
    send(contract.point, reading(measured_seconds=850), reading(-96 * 30, measured_seconds=850))
    series = read_series(contract.point, contract.period)
    assert series.estimated[series.present].tolist() == [False, True]


def test_the_two_hours_that_share_a_clock_time_in_october_stay_apart(point):
    send(
        point,
        *(reading(kwh=kwh, minutes=60, start=f"2025-10-26T02:00+0{offset}:00") for kwh, offset in [(7, 2), (9, 1)]),
    )
    assert read_series(point, DAY).hourly_wh[:5].tolist() == [0, 0, 7000, 9000, 0]


def test_a_partial_value_after_the_full_one_is_kept_on_record_but_does_not_stand(point):
    send(point, reading(kwh=100))
    send(point, reading(kwh=30, measured_seconds=450))
    assert read_series(point, DAY).energy_wh[0] == 100_000
    assert read_record(point, DAY).energy_wh.tolist() == [60_000, 100_000]


def test_an_old_batch_resent_after_a_correction_changes_nothing(point):
    send(point, reading(kwh=100))
    send(point, reading(kwh=95, measured_seconds=855, revision=1), reading(kwh=80, revision=2))
    receipt = send(point, reading(kwh=100), at=NOW + timedelta(hours=1))
    series = read_series(point, DAY)
    assert (receipt.stored, receipt.repeated, len(read_record(point, DAY))) == (0, 1, 3)
    assert (series.energy_wh[0], series.measured_since_s[0]) == (80_000, NOW.timestamp())


claims = st.tuples(st.integers(-2, 5), st.sampled_from([15, 60]), st.sampled_from([50, 90, 100]), st.integers(0, 2))


@given(st.lists(claims, min_size=1, max_size=12, unique_by=lambda c: (c[0] // (c[1] // 15), *c[1:])), st.data())
def test_any_order_and_any_repeats_give_the_same_series(found, data):
    sent, best = [], {}
    for serial, (quarter, minutes, percent, revision) in enumerate(found, 1):
        parts = minutes // 15
        start, kwh = quarter - quarter % parts, serial * percent * parts
        seconds, kvarh = minutes * 60 * percent // 100, data.draw(st.none() | st.just(kwh))
        sent.append(reading(start, kwh, minutes=minutes, measured_seconds=seconds, revision=revision, kvarh=kvarh))
        for each in range(start, start + parts):
            best[each] = max(best.get(each, ()), (revision, percent, minutes, serial * 100_000))
    orderly, unruly, days = make_point(), make_point(), Period(date(2025, 10, 25), DAY.end)
    send(orderly, *sent)
    queue = data.draw(st.permutations(sent + data.draw(st.lists(st.sampled_from(sent), max_size=6))))
    while queue:
        size = data.draw(st.integers(1, 3))
        send(unruly, *queue[:size])
        queue = queue[size:]
        if data.draw(st.booleans()):
            compact_point(unruly, NOW)

    one, other = read_series(orderly, days), read_series(unruly, days)
    assert other.energy_wh[other.present].tolist() == [best[quarter][-1] for quarter in sorted(best)]
    for field in fields(Series):
        assert np.array_equal(getattr(one, field.name), getattr(other, field.name)), field.name
    assert len(read_record(orderly, days)) == len(read_record(unruly, days))


def test_a_late_batch_counts_only_from_its_arrival(point):
    send(point, reading(minutes=60), reading(4, measured_seconds=1))
    series = read_series(point, DAY)
    assert [series.reliable_hours(moment) for moment in (NOW - timedelta(seconds=1), NOW)] == [0, 1]
    assert series.measured_since_s[4] == NEVER


def test_a_faulty_batch_stores_nothing_and_lists_every_problem(point):
    send(point, reading(9))
    faults = [
        (reading(point="IT0\0"), "is not a supply point"),
        (reading(point=make_point(meter="bands").code), "not metered by quarter-hour"),
        (reading(kwh="-0.0001"), "“kwh” must be between 0 and"),
        (reading(kvarh="1e999999"), "“kvarh” must be between 0 and"),
        (reading(kwh=3000, measured_seconds=1), "“kwh” must be between 0 and 2386.092"),
        (reading(measured_seconds=0), "between 1 and 900"),
        (reading(measured_seconds=901), "between 1 and 900"),
        (reading(revision=-1), "“revision” must be"),
        (reading(1, minutes=60), "multiple of 60 minutes"),
        (reading(start=NOW), "had not ended"),
        (reading(start="9999-12-31T23:45:00-01:00"), "had not ended"),
        (reading(start="1970-01-01T00:00:00Z"), "days old"),
        (reading(9, kwh=101), "raise “revision”"),
        (reading(0, kwh=101), "raise “revision”"),
    ]
    with pytest.raises(Refusal) as refusal:
        send(point, reading(), reading(point=make_point().code), *(faulty for faulty, _ in faults))
    for place, (cause, (_, words)) in enumerate(zip(refusal.value.causes, faults, strict=True), 2):
        assert cause.startswith(f"readings[{place}]: ")
        assert words in cause
    assert ReadingDay.objects.count() == 1


def test_a_full_batch_takes_a_few_queries_and_one_more_reading_is_refused(point, django_assert_max_num_queries):
    readings = [reading(-quarter) for quarter in range(MAX_READINGS + 1)]
    with pytest.raises(Refusal, match="at most 10,000 readings"):
        send(point, *readings)
    with django_assert_max_num_queries(12):
        assert send(point, *readings[1:]).stored == MAX_READINGS
