from datetime import date

import numpy as np
import pytest

from billing.previews.backtest import Outcome, backtest
from curves.rules.clock import WEEK, Period
from tests.builders import flat, make_contract, meter, rome

NOW, MONDAY = rome("2025-09-03 10:00"), date(2025, 9, 1)


def test_both_curves_are_scored_on_the_last_eight_weeks_without_a_gap(point):
    meter(point, Period(MONDAY - 12 * WEEK, MONDAY + WEEK), 500, skip=[11 * 168 + 5])
    tested = backtest(point, flat(500), flat(440), NOW)
    assert [week.period.start for week in tested.weeks] == [MONDAY - back * WEEK for back in range(9, 1, -1)]
    # 84 MWh a week: at 0.52 + 0.77 when exact, and at 0.26 when every hour is 13.6 % above the plan.
    assert tested.proposed == Outcome(8 * (4368 + 6468), 0)
    assert tested.in_force == Outcome(8 * 2184, 8 * 168)


def test_a_renewal_cuts_the_week_and_each_part_keeps_its_limits(db):
    point = make_contract(last=date(2025, 7, 31)).point
    make_contract(point, start=date(2025, 8, 1))
    meter(point, Period.week_of(date(2025, 8, 1)), 500)
    curve_wh = flat(500)
    curve_wh[[0, 1, 166, 167]] = 400
    assert backtest(point, curve_wh, flat(500), NOW).proposed == Outcome(4368 + 6468, 4)


def test_a_week_that_was_not_wholly_supplied_is_left_out(db):
    point = make_contract(start=date(2025, 8, 1)).point
    meter(point, Period.week_of(date(2025, 8, 1)))
    assert backtest(point, flat(400), flat(400), NOW).weeks == []


@pytest.mark.parametrize(
    ("proposed", "in_force", "deviating_hours"),
    [("closed", "worked", (0, 0)), ("closed", "closed", (0, 0)), ("worked", "closed", (0, 2 * 24))],
)
def test_a_worked_day_that_is_proposed_as_closed_is_tested_as_worked(point, proposed, in_force, deviating_hours):
    week_kwh, weeks = np.array([400] * 144 + [50] * 24), Period(date(2025, 7, 7), date(2025, 7, 21))
    meter(point, weeks, week_kwh[weeks.week_slots()])
    fridays = {"worked": week_kwh * 1000, "closed": week_kwh * 1000}
    fridays["closed"][96:120] = 50_000
    tested = backtest(point, fridays[proposed], fridays[in_force], rome("2025-07-22"))
    assert (tested.proposed.deviating_hours, tested.in_force.deviating_hours) == deviating_hours
    assert tested.proposed.earned_cents > 0
