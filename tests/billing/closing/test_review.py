from datetime import date

import pytest

from billing.closing.review import review
from curves.rules.clock import Period
from curves.rules.readings import Quality, Source
from tests import builders

JANUARY, FEBRUARY = Period.month_of(date(2025, 1, 1)), Period.month_of(date(2025, 2, 1))


def metered_point(**reading):
    point = builders.make_contract(last=JANUARY.last_day).point
    builders.meter(point, JANUARY, **reading)
    return point


def test_amounts_are_compared_per_day_supplied(db):
    terms = {"start": date(2025, 1, 22), "monthly_fee": 0}
    steady, doubled = (builders.make_contract(**terms).point for _ in range(2))
    for point, february_kwh in ((steady, 400), (doubled, 800)):
        builders.meter(point, Period(terms["start"], JANUARY.end))
        builders.meter(point, FEBRUARY, february_kwh)
    builders.settle(FEBRUARY.last_day)
    first, second = review(FEBRUARY.start)
    assert not first.is_unusual
    # Give or take the bonuses, of at most 2.58 in 60.
    assert second.drafts[0].change_percent == pytest.approx(100, abs=10)


def test_corrections_and_telemetry_are_marked(point):
    builders.meter(point, JANUARY)
    builders.settle(JANUARY.last_day, issue=True)
    builders.meter(point, JANUARY, 401)
    builders.meter(point, FEBRUARY, source=Source.TELEMETRY)
    builders.settle(FEBRUARY.last_day)
    invoice = review(FEBRUARY.start)[0].drafts[0]
    assert (invoice.has_corrections, invoice.on_telemetry, invoice.has_estimates) == (True, True, False)


def test_estimated_readings_are_marked(db):
    metered_point(quality=Quality.ESTIMATED)
    builders.settle(JANUARY.last_day)
    assert review(JANUARY.start)[0].drafts[0].has_estimates
