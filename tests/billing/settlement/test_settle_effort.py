from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from billing.settlement.settle import settle_all, settle_contract
from curves.rules.clock import Period
from tests.builders import make_contract, meter

pytestmark = pytest.mark.django_db

JANUARY = Period.month_of(date(2025, 1, 1))
YEAR = Period(JANUARY.start, date(2026, 1, 1))


def metered(period):
    contract = make_contract(last=period.last_day)
    meter(contract.point, period)
    return contract


def queries_to_settle(contract):
    with CaptureQueriesContext(connection) as queries:
        assert settle_contract(contract.pk, contract.last_date, timezone.now())
    return [query["sql"] for query in queries]


def test_a_sweep_with_nothing_changed_is_one_query(django_assert_num_queries):
    for _ in range(3):
        metered(JANUARY)
    assert settle_all(JANUARY.last_day, timezone.now()) == 3
    with django_assert_num_queries(1):
        assert settle_all(JANUARY.last_day, timezone.now()) == 0


def test_a_year_takes_as_many_queries_as_a_month_and_reads_its_readings_once():
    month, year = (queries_to_settle(metered(period)) for period in (JANUARY, YEAR))
    assert len(year) == len(month)
    assert sum("readingday" in sql for sql in year) == 1
