from dataclasses import fields
from datetime import date, timedelta

import numpy as np
import pytest
from django.db import connection
from hypothesis import given, settings
from hypothesis import strategies as st

from curves.models import Import
from curves.readings.compaction import compact_point, points_to_compact
from curves.readings.series import read_record, read_series
from curves.readings.store import store_readings
from curves.rules.clock import Period, first_quarter, quarter_start
from curves.rules.readings import NO_VALUE, Quality, Readings, Record, Series, Source
from portal.jobs import readings as job
from tests.builders import make_point, rome

DAY = Period.day_of(date(2025, 10, 26))
FIRST = first_quarter(DAY.start)
NOW = rome("2025-10-28 09:00")
pytestmark = pytest.mark.django_db


def report(point, quarter, energy_wh=10):
    store_readings(
        point, Readings.of([FIRST + quarter], energy_wh), Source.TELEMETRY, quarter_start(FIRST + quarter + 2)
    )


def everything(point, period):
    record, series = read_record(point, period), read_series(point, period)
    histories = record[np.lexsort((record.source, record.quarter))]
    return [getattr(histories, field.name).tolist() for field in fields(Record)] + [
        getattr(series, field.name).tolist() for field in fields(Series)[1:]
    ]


def test_a_day_of_live_telemetry_becomes_one_row_and_its_corrections_one_more(point, jobs_run):
    for quarter in range(100):
        report(point, quarter)
    report(point, 3, 11)
    report(point, 50, 12)
    point.refresh_from_db()
    before, revision = everything(point, DAY), point.revision
    with jobs_run():
        job.sweep(NOW)
    point.refresh_from_db()
    assert (point.reading_days.count(), everything(point, DAY), point.revision) == (2, before, revision)


def test_a_day_is_due_an_hour_after_it_ends_and_again_after_a_late_value(point):
    report(point, 0)
    report(point, 2)
    assert [points_to_compact(rome(f"2025-10-27 {time}")) for time in ("00:59", "01:00")] == [[], [point.pk]]
    compact_point(point, NOW)
    assert points_to_compact(NOW) == []
    report(point, 1)
    compact_point(point, NOW)
    assert (point.reading_days.count(), len(read_record(point, DAY))) == (1, 3)


def test_an_idle_sweep_is_one_query_on_the_small_index(django_assert_num_queries):
    with django_assert_num_queries(1) as asked:
        job.sweep(NOW)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # Once autovacuum has seen how small the tests' table is, no index is worth using.
            cursor.execute("SET LOCAL enable_seqscan = off")
            # And every index then costs the same. The test's rollback brings this one back.
            cursor.execute("DROP INDEX readings_by_point_and_day")
        cursor.execute(f"{connection.ops.explain_query_prefix()} {asked[0]['sql']}")
        assert "readings_loose" in str(cursor.fetchall())


writes = st.tuples(
    st.sets(st.integers(-2, 4), min_size=1, max_size=3),
    st.sampled_from([Source.TELEMETRY, *Source]),
    st.sampled_from(Quality),
    st.sampled_from([NO_VALUE, 0, 7]),
    st.sampled_from(["live", "live", "live", "history", "import"]),
    st.floats(0, 10**6),
    st.booleans(),
)


@settings(max_examples=20)
@given(st.lists(writes, min_size=4, max_size=14))
def test_the_series_and_every_history_are_the_same_after_compaction(stored):
    compacted, untouched, days = make_point(), make_point(), Period(date(2025, 10, 25), DAY.end)
    batch = Import.objects.create(received_at=NOW, state=Import.State.DONE)
    for serial, (quarters, source, quality, reactive, road, delay_s, compact) in enumerate(stored):
        values = Readings.of([FIRST + each for each in quarters], serial, quality=quality, reactive_varh=reactive)
        how = {"as_history": road == "history", "batch": batch if road == "import" else None}
        for point in (compacted, untouched):
            store_readings(point, values, source, NOW + timedelta(seconds=delay_s), **how)
        if compact:
            compact_point(compacted, NOW)
    apart = compacted.reading_days.filter(batch=batch) | compacted.reading_days.filter(available_at=None)
    before = list(apart.order_by("pk").values())
    compact_point(compacted, NOW)
    assert everything(compacted, days) == everything(untouched, days)
    assert list(apart.order_by("pk").values()) == before
