from datetime import UTC, date, datetime

import pytest
from django.db import IntegrityError

from curves.planning.deadlines import deadline_of, extend_deadline, next_deadline, record_outcomes
from curves.planning.submit import submit_curve
from curves.refusals import Refusal
from curves.rules.clock import DAY, WEEK, Period
from curves.rules.readings import Quality
from tests.builders import flat, make_contract, meter, rome

JUNE_16 = date(2025, 6, 16)
TESTED = Period.week_of(date(2025, 6, 2))
WEDNESDAY, FRIDAY, SATURDAY = rome("2025-06-11 16:00"), rome("2025-06-13 12:00"), rome("2025-06-14 00:00")


def submit(point, planner, at, week=JUNE_16):
    return submit_curve(point, week, flat(500), one_week=False, person=planner, code=planner.code, arrived_at=at)


@pytest.mark.parametrize("at", ["16:00:00", "16:00:00.999"])
def test_a_curve_is_in_time_at_four_oclock_sharp(point, planner, at):
    meter(point, TESTED)
    assert submit(point, planner, rome(f"2025-06-11 {at}")).start_date == JUNE_16


def test_a_second_later_it_is_refused_with_the_exact_deadline(point, planner):
    meter(point, TESTED)
    with pytest.raises(Refusal, match="Wednesday 11 June 2025 at 16:00:00"):
        submit(point, planner, rome("2025-06-11 16:00:01"))
    assert point.curves.count() == 1


def test_late_meter_data_move_the_deadline_to_friday_noon(point, planner):
    meter(point, TESTED, skip=range(17))
    submit(point, planner, FRIDAY)
    with pytest.raises(Refusal, match="Friday 13 June 2025 at 12:00:00"):
        submit(point, planner, rome("2025-06-13 12:00:01"))


@pytest.mark.parametrize(
    ("tested_day", "needed"), [(date(2025, 6, 2), 152), (date(2025, 3, 30), 151), (date(2025, 10, 26), 153)]
)
@pytest.mark.parametrize("short_by", [0, 1])
def test_ninety_per_cent_of_the_weeks_real_hours_must_be_reliable(point, tested_day, needed, short_by):
    tested = Period.week_of(tested_day)
    meter(point, tested, skip=range(tested.hour_count - needed + short_by))
    verdict = deadline_of(point, tested.start + 2 * WEEK, rome("2026-01-01")).verdict
    assert (verdict.moved, verdict.excluded) == (bool(short_by), bool(short_by))


@pytest.mark.parametrize(
    ("week", "utc_hour"),
    [(date(2025, 3, 31), 15), (date(2025, 4, 7), 14), (date(2025, 10, 27), 14), (date(2025, 11, 3), 15)],
)
def test_the_deadline_keeps_to_the_rome_clock_around_both_changes(point, week, utc_hour):
    wednesday = week - 5 * DAY
    expected = datetime(2025, wednesday.month, wednesday.day, utc_hour, tzinfo=UTC)
    assert deadline_of(point, week, rome("2025-01-01")).closes_at == expected


def test_estimated_hours_are_not_reliable(point):
    meter(point, TESTED, quality=Quality.ESTIMATED)
    assert deadline_of(point, JUNE_16, SATURDAY).verdict.excluded


@pytest.mark.parametrize(
    ("arrival", "closes_at", "excluded"),
    [
        ("2025-06-11 16:00:00", WEDNESDAY, False),
        ("2025-06-11 16:00:01", FRIDAY, False),
        ("2025-06-13 12:00:00", FRIDAY, False),
        ("2025-06-13 12:00:01", FRIDAY, True),
    ],
)
def test_data_that_arrive_after_a_test_do_not_undo_it(point, arrival, closes_at, excluded):
    meter(point, TESTED, at=rome(arrival))
    deadline = deadline_of(point, JUNE_16, SATURDAY)
    assert (deadline.closes_at, deadline.verdict.excluded) == (closes_at, excluded)


def test_a_new_supply_keeps_wednesday_and_counts_but_a_renewal_is_tested(db):
    new = make_contract(start=date(2025, 6, 3)).point
    renewed = make_contract(last=date(2025, 6, 2)).point
    make_contract(renewed, start=date(2025, 6, 3))
    assert deadline_of(new, JUNE_16, SATURDAY).closes_at == WEDNESDAY
    assert not deadline_of(new, JUNE_16, SATURDAY).verdict.excluded
    assert deadline_of(renewed, JUNE_16, SATURDAY).verdict.excluded


def test_a_recorded_outcome_survives_history_loaded_later(db):
    point = make_contract(fields={"entered_at": rome("2025-01-01")}).point
    record_outcomes(point, rome("2025-06-12"))
    record_outcomes(point, SATURDAY)
    meter(point, TESTED)
    assert deadline_of(point, JUNE_16, SATURDAY).verdict.excluded
    with pytest.raises(IntegrityError):
        point.outcomes.update(reliable_at_late=168)


def test_a_tick_before_the_history_is_loaded_excludes_nothing(point):
    record_outcomes(point, SATURDAY)
    meter(point, TESTED)
    assert not deadline_of(point, JUNE_16, SATURDAY).verdict.moved


def test_the_next_deadline_is_that_of_the_first_open_week(point):
    meter(point, TESTED)
    assert next_deadline(point, WEDNESDAY).week == JUNE_16
    assert next_deadline(point, rome("2025-06-11 16:00:01")).week == JUNE_16 + WEEK
    assert next_deadline(point, rome("2025-12-30")) is None


def test_staff_can_reopen_a_week_with_a_reason(point, planner, staff):
    meter(point, TESTED)
    with pytest.raises(Refusal, match="Give a reason"):
        extend_deadline(point, JUNE_16, SATURDAY, reason=" ", by=staff, now=FRIDAY)
    with pytest.raises(Refusal, match="start of its week"):
        extend_deadline(point, JUNE_16, rome("2025-06-17"), reason="Portal down", by=staff, now=FRIDAY)
    extend_deadline(point, JUNE_16, SATURDAY, reason="Portal down", by=staff, now=FRIDAY)
    assert submit(point, planner, SATURDAY).number == 2
