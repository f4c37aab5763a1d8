from datetime import date
from functools import partial

from curves.codes import authorisation_of, objection_to_code
from curves.planning.instructions import carry_out, give_instruction
from curves.planning.plan import week_plan
from curves.planning.submit import submit_curve
from curves.readings.compaction import compact_point
from curves.readings.series import read_record
from curves.readings.store import store_readings
from curves.rules.clock import Period, first_quarter, quarter_start
from curves.rules.readings import Readings, Source
from tests.builders import flat, give_code, make_person, meter, rome
from tests.races import on_postgresql, outcomes, race, row_lock

pytestmark = on_postgresql

WEEK, NOW = date(2025, 6, 16), rome("2025-06-11 15:59:59")
POINT_LOCK = row_lock("curves_supplypoint")
NUMBERING = r'SELECT COALESCE\(MAX\("curves_curve"."number"'


def confirming(point, person, code, kwh):
    options = {"one_week": True, "person": person, "code": code, "arrived_at": NOW, "based_on": 1}
    return partial(submit_curve, point, WEEK, flat(kwh), **options)


@outcomes(locked=("done", "Overtaken"), unlocked=("done", "done"))
def test_of_two_colleagues_confirming_at_once_the_second_is_told(point, planner, is_locked, expected):
    colleague = make_person(point.member)
    both = confirming(point, planner, planner.code, 500), confirming(point, colleague, give_code(colleague), 600)
    assert race(*both, before=NUMBERING, lock=POINT_LOCK, is_locked=is_locked) == expected


@outcomes(locked=1, unlocked=2)
def test_a_double_click_stores_one_version(point, planner, is_locked, expected):
    click = confirming(point, planner, planner.code, 500)
    assert race(click, click, before=NUMBERING, lock=POINT_LOCK, is_locked=is_locked) == ("done", "done")
    assert point.curves.filter(start_date=WEEK).count() == expected


@outcomes(locked=2, unlocked=1)
def test_two_wrong_codes_at_once_both_count(planner, is_locked, expected):
    wrong, lock = partial(objection_to_code, planner, "wrong"), row_lock("curves_authorisation")
    race(wrong, wrong, before='UPDATE "curves_authorisation"', lock=lock, is_locked=is_locked)
    assert authorisation_of(planner).wrong_attempts == expected


@outcomes(locked=7, unlocked=14)
def test_the_same_readings_sent_twice_at_once_are_stored_once(point, is_locked, expected):
    storing, before = partial(meter, point, Period.week_of(WEEK)), 'UPDATE "curves_supplypoint"'
    assert race(storing, storing, before=before, lock=POINT_LOCK, is_locked=is_locked) == ("done", "done")
    assert point.reading_days.count() == expected


@outcomes(locked=500, unlocked=650)
def test_a_person_confirming_as_the_standing_instruction_acts_prevails(point, planner, is_locked, expected):
    meter(point, Period(date(2025, 5, 12), WEEK), 650)
    give_instruction(point, person=planner, code=planner.code, now=rome("2025-06-09 09:00"))
    by_hand = partial(confirming(point, planner, planner.code, 500), based_on=None)
    race(partial(carry_out, point, NOW), by_hand, before=NUMBERING, lock=POINT_LOCK, is_locked=is_locked)
    assert week_plan(point, WEEK).values_wh[0] == expected * 1000


@outcomes(locked=3, unlocked=2)
def test_a_slow_compaction_beside_a_writer_and_another_compaction_loses_nothing(point, is_locked, expected):
    def report(quarter):
        store_readings(point, Readings.of([quarter], 10), Source.TELEMETRY, quarter_start(quarter + 2))

    def rival():
        report(first + 2)
        compacting()

    first, compacting = first_quarter(WEEK), partial(compact_point, point, rome("2025-06-18 09:00"))
    report(first)
    report(first + 1)
    race(compacting, rival, before='UPDATE "curves_readingday"', lock=POINT_LOCK, is_locked=is_locked)
    assert (point.reading_days.count(), len(read_record(point, Period.day_of(WEEK)))) == (1, expected)
