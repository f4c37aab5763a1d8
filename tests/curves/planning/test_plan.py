from datetime import date

from curves.models import Curve
from curves.planning.plan import hourly_curve
from curves.planning.submit import add_version
from curves.rules.clock import WEEK, Period
from curves.rules.in_force import Reach
from tests.builders import flat, rome

MONDAY = date(2025, 6, 16)


def add(point, start_date, reach, kwh):
    add_version(point, start_date, reach, flat(kwh), Curve.Origin.STAFF, rome("2025-06-02"))


def weekly_kwh(point):
    """At the start of three weeks read in one go, as a settlement reads them."""
    return (hourly_curve(point, Period(MONDAY - WEEK, MONDAY + 2 * WEEK))[::168] // 1000).tolist()


def test_a_change_for_one_week_ends_with_it_within_a_longer_period(point):
    add(point, MONDAY, Reach.ONE_WEEK, 700)
    assert weekly_kwh(point) == [400, 700, 400]


def test_a_changed_curve_stays_in_force_over_a_later_typical_one(point):
    add(point, MONDAY, Reach.ONWARD, 700)
    add(point, MONDAY + WEEK, Reach.TYPICAL, 300)
    assert weekly_kwh(point) == [400, 700, 700]
