from datetime import date, timedelta

import numpy as np
import pytest

from curves.planning.deadlines import deadline_of, is_heading_for_late_deadline, verdicts
from curves.readings.series import read_record, read_series
from curves.rules.clock import DAY, WEEK, Period, monday_of, quarter_of
from curves.rules.readings import Source
from portal.demo import folder, loads, meters
from portal.demo.factories import FACTORIES
from portal.demo.story import Story, at
from tests.builders import make_contract, make_point, rome

GOOD, FAULTY = FACTORIES[:2]
pytestmark = pytest.mark.django_db


def metered(factory, story, now):
    point, supplied = make_point(code=factory.plants[0].code), story.supplied(factory)
    make_contract(point, supplied.start, supplied.last_day)
    meters.report_story(story, now)
    return point


def test_each_report_adds_the_quarter_hours_that_have_ended(settings, tmp_path):
    settings.HOME, today = tmp_path, date(2026, 10, 25)
    folder.write_notes(folder.Notes(first_run_date=today, password="unused"))
    point = metered(GOOD, Story(today), rome("2026-10-25 01:50"))
    rows = point.reading_days.count()
    meters.report(rome("2026-10-25 01:59:59"))
    assert point.reading_days.count() == rows
    meters.report(rome("2026-10-25 03:00"))
    assert read_series(point, Period.day_of(today)).present.tolist() == [True] * 16 + [False] * 84


def test_a_pause_is_caught_up_with_the_same_values_and_excludes_no_week():
    story, later = Story(date(2026, 2, 18)), rome("2026-04-15 00:00")
    point = metered(GOOD, story, rome("2026-02-18 10:20"))
    meters.report_story(story, later)
    paused = Period(date(2026, 2, 18), later.date())
    series = read_series(point, paused)
    assert np.array_equal(series.energy_wh, loads.readings(GOOD.plants[0], paused).energy_wh)
    assert set(series[Period.month_of(date(2026, 3, 1))].source) == {Source.DISTRIBUTOR}
    assert set(series[Period.month_of(date(2026, 4, 1))].source) == {Source.TELEMETRY}
    assert not any(verdict.moved for verdict in verdicts(point, paused, later).values())


@pytest.mark.parametrize("today", [*Period(date(2026, 3, 28), date(2026, 4, 4)).days(), date(2026, 4, 10)], ids=str)
def test_the_faulty_meter_has_a_gap_and_the_friday_deadline_on_any_first_day(today):
    now, monday = at(today, 11), monday_of(today)
    point = metered(FAULTY, Story(today), now)
    assert read_series(point, Period(monday - WEEK, monday + WEEK)).gaps(now)
    deadline = deadline_of(point, monday + WEEK, now)
    if now < at(monday + 2 * DAY, 16):
        assert is_heading_for_late_deadline(point, deadline)
    else:
        assert deadline.closes_at == at(monday + 4 * DAY, 12)


def test_the_faulty_meter_is_mended_in_time_for_each_friday_even_during_a_pause():
    story, later = Story(date(2026, 3, 2)), rome("2026-05-01 13:00")
    point = metered(FAULTY, story, rome("2026-03-02 09:00"))
    meters.report_story(story, later)
    found = verdicts(point, Period(date(2026, 3, 9), date(2026, 5, 11)), later).values()
    assert {(verdict.moved, verdict.excluded) for verdict in found} == {(True, False)}
    (gap,) = read_series(point, Period(date(2026, 2, 1), date(2026, 5, 2))).gaps(later)
    assert (gap.start_at, gap.end_at) == (rome("2026-04-28 14:00"), rome("2026-04-29 12:00"))


def test_meters_stop_with_the_contract():
    story = Story(date(2026, 3, 2))
    end = at(story.supplied(GOOD).end, 0)
    point = metered(GOOD, story, end + timedelta(days=60))
    meters.report_story(story, end + timedelta(days=61))
    assert point.reading_days.latest("first_quarter").first_quarter == quarter_of(end) - 96


def test_live_readings_come_through_the_gateway_and_count_from_their_arrival():
    story, later = Story(date(2026, 3, 2)), rome("2026-03-02 09:16")
    point = metered(GOOD, story, rome("2026-03-02 09:00"))
    meters.report_story(story, later)
    record = read_record(point, Period.day_of(later.date()))
    assert (len(record), record.available_s[-1]) == (37, later.timestamp())
    assert point.reading_days.latest("pk").rank


def test_on_one_day_of_the_last_month_a_meter_reads_a_third_below_the_distributor():
    point = metered(FACTORIES[2], Story(date(2026, 3, 10)), rome("2026-03-10 09:00"))
    shares = {}
    for day in Period.month_of(date(2026, 2, 1)).days():
        record = read_record(point, Period.day_of(day))
        own, official = (
            record.energy_wh[record.source == each].sum() for each in (Source.TELEMETRY, Source.DISTRIBUTOR)
        )
        shares[day] = round(own / official, 2)
    assert {day: share for day, share in shares.items() if share != 1} == {date(2026, 2, 27): 0.67}
