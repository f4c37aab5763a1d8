from datetime import date, timedelta

import numpy as np
import pytest
from django.utils import timezone

from curves.models import Supply, SupplyPoint
from curves.planning.adjustments import adjust_curve
from curves.planning.batch import Batch
from curves.planning.plan import compare_with_plan
from curves.planning.programme import largest_contributions, summed
from curves.planning.submit import add_version
from curves.readings.series import read_series
from curves.rules.clock import Period, first_quarter
from curves.rules.in_force import Reach
from tests.builders import flat, make_contract, make_person, meter

WEEK = Period.week_of(date(2025, 10, 20))  # 169 hours.


@pytest.fixture
def points(db):
    """Each plans 400 kWh an hour. The first lacks the first hour's readings."""
    points = [make_contract().point for _ in range(3)]
    for point, kwh, skip in zip(points, [500, 430, 380], [[0], [], []], strict=True):
        meter(point, WEEK, kwh, skip=skip)
    return points


def test_an_hour_without_readings_is_left_out_on_both_sides(points):
    make_contract(typical_kwh=None)
    total = summed(SupplyPoint.objects.all(), WEEK)
    assert total.plan_wh.tolist() == [1_200_000] * 169
    assert total.imbalance_wh.tolist() == [10_000] + [110_000] * 168
    assert total.complete.tolist() == [False] + [True] * 168
    assert total.points_without_curve == 1


def test_a_point_that_offsets_the_imbalance_is_not_blamed(points):
    ranked = largest_contributions(points, summed(points, WEEK), 5)
    assert [(each.point, each.caused_wh) for each in ranked] == [(points[0], 168 * 100_000), (points[1], 169 * 30_000)]


def test_a_batch_compares_each_point_as_it_is_compared_alone(points):
    changes = [(-3, Reach.ONWARD), (-2, Reach.ONWARD), (-1, Reach.ONE_WEEK), (1, Reach.ONE_WEEK), (3, Reach.ONWARD)]
    for kwh, (weeks, reach) in enumerate(changes, start=410):
        add_version(points[0], WEEK.start + timedelta(weeks=weeks), reach, flat(kwh), "book", timezone.now())
    adjust_curve(points[1], {first_quarter(WEEK.start) // 4 + 5: 7_000}, "Breakdown", make_person(), timezone.now())
    late = make_contract(start=date(2025, 10, 23)).point
    period = Period(WEEK.start, WEEK.start + timedelta(weeks=4))
    batch = Batch([point.pk for point in [*points, late]], period)
    for supply in Supply.objects.all():
        alone = compare_with_plan(supply, read_series(supply.point, period))
        np.testing.assert_equal(vars(batch.compare_with_plan(supply)), vars(alone))


def test_queries_grow_with_batches_and_not_with_points(points, monkeypatch, django_assert_num_queries):
    with django_assert_num_queries(5):
        whole = summed(SupplyPoint.objects.all(), WEEK)
    monkeypatch.setattr("curves.planning.programme.POINTS_A_BATCH", 2)
    with django_assert_num_queries(1 + 2 * 4):
        np.testing.assert_equal(vars(summed(SupplyPoint.objects.all(), WEEK)), vars(whole))
