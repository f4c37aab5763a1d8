from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.models import Document
from billing.rules.bonuses import Span
from curves.readings.series import read_series
from curves.readings.store import store_readings
from curves.rules.clock import Period, first_quarter
from curves.rules.readings import Quality, Readings, Source
from portal.ui.bonuses import sheet
from tests import builders
from tests.builders import rome
from tests.portal.api.calling import caller


@pytest.fixture
def api(planner):
    return caller(planner)


def readings(api, point, day, **query):
    return api.get(f"/api/v1/points/{point.code}/readings", {"first_day": day, "last_day": day} | query).json()


def submit(api, point, code, values=("420.001",) * 168, at="2025-01-08 16:00:00", **more):
    body = {"values_kwh": values, "reach": "one_week", "personal_code": code, **more}
    with time_machine.travel(rome(at), tick=False):
        return api.put(f"/api/v1/points/{point.code}/weeks/2025-01-13", body, "application/json").json()


def test_the_october_hour_comes_twice_with_its_offsets(api, point):
    builders.meter(point, Period.day_of(date(2025, 10, 26)), 0.001)
    hours = readings(api, point, "2025-10-26")["readings"]
    assert [each["energy_kwh"] for each in hours] == ["0.001"] * 25
    assert [each["start_at"][11:] for each in hours[2:4]] == ["02:00:00+02:00", "02:00:00+01:00"]


def test_an_hour_is_as_good_as_its_worst_quarter_and_a_gap_is_not_zero(api, point):
    first, now = first_quarter(date(2025, 3, 3)), rome("2025-03-04 10:00")
    store_readings(point, Readings.of(range(first, first + 7), 0), Source.TELEMETRY, now)
    store_readings(point, Readings.of([first], 1500, quality=Quality.ESTIMATED), Source.DISTRIBUTOR, now)

    def seen(resolution):
        found = readings(api, point, "2025-03-03", resolution=resolution)["readings"]
        return [(each["energy_kwh"], each["quality"], each["source"]) for each in found]

    assert seen("hour")[:2] == [("1.5", "estimated", "mixed"), (None, "missing", None)]
    assert seen("quarter_hour")[6:8] == [("0", "measured", "telemetry"), (None, "missing", None)]


@pytest.mark.parametrize(("last_day", "cause"), [("2025-04-03", "at most 92"), ("2024-12-31", "before the first")])
def test_a_range_is_bounded(api, point, last_day, cause):
    assert cause in readings(api, point, "2025-01-01", last_day=last_day, resolution="quarter_hour")["causes"][0]


def test_a_curve_in_the_deadlines_own_second_is_stored_exactly_and_once(api, point, planner):
    assert [submit(api, point, planner.code, [420.001] * 168)["number"] for _ in range(2)] == [2, 2]
    curve = point.curves.first()
    assert (curve.origin, curve.author, set(curve.values_wh)) == ("api", planner, {420_001})


def test_a_curve_based_on_a_replaced_version_is_refused(api, point, planner):
    assert submit(api, point, planner.code, based_on=1)["number"] == 2
    assert "Monday 00:00" in submit(api, point, planner.code, [1] * 168, based_on=1)["causes"][0]
    assert submit(api, point, planner.code, [1] * 168, based_on=2)["number"] == 3


def test_a_refusal_lists_every_cause(api, point):
    late, above, code = submit(api, point, "wrong", [1001] * 168, at="2025-01-08 16:00:01")["causes"]
    assert ("closed" in late, "maximum" in above, "4 attempts" in code) == (True, True, True)
    assert point.curves.count() == 1


def test_wrong_codes_lock_the_right_one(api, point, planner):
    for _ in range(5):
        submit(api, point, "wrong")
    assert "locked" in submit(api, point, planner.code)["causes"][0]


def test_each_unusable_value_is_named_by_its_place(api, point, planner):
    faults = ["1.0001", "NaN", None, "1e999999999", True, "1,5", "1e-999999999"]
    causes = submit(api, point, planner.code, faults + [1] * 161)["causes"]
    assert [cause.partition(":")[0] for cause in causes] == [f"values_kwh[{place}]" for place in range(7)]


@time_machine.travel(rome("2025-01-21 10:00"))
def test_a_week_with_a_gap_stands_as_provisional_and_the_future_not_at_all(api, point):
    builders.meter(point, Period(date(2025, 1, 1), date(2025, 1, 13)), skip=[200])
    url = f"/api/v1/points/{point.code}/standing"
    week = api.get(url, {"day": "2025-01-08"}).json()["week"]
    assert (week["state"], week["scored_hours"], week["consumed_kwh"]) == ("provisional", 167, str(167 * 400))
    assert api.get(url, {"day": "2025-01-22"}).status_code == 404


@time_machine.travel(rome("2027-03-10 10:00"))
def test_a_standing_reads_its_own_year_and_agrees_with_scoring_from_the_start(api, planner, monkeypatch):
    contract = builders.make_contract(builders.make_point(planner.member), last=date(2027, 12, 31), startup_months=1)
    builders.meter(contract.point, Period(date(2025, 1, 1), date(2027, 3, 1)))
    whole, read = sheet.Sheet(contract, date(2027, 3, 10), rome("2027-03-10 10:00")), []
    monkeypatch.setattr(sheet, "read_series", lambda point, days: read.append(days) or read_series(point, days))
    for day in (date(2026, 1, 1), date(2026, 12, 31)):
        standing = api.get(f"/api/v1/points/{contract.point.code}/standing", {"day": day}).json()
        for span in Span:
            found, expected = standing[span.value], whole.on(span, day).result
            assert Decimal(found["base_kwh"]) * 1000 == expected.base_wh
            assert Decimal(found["earned_eur"]) * 100 == expected.earned_cents > 0
    assert read == [Period(date(2025, 12, 29), date(2027, 1, 1)), Period(date(2026, 1, 1), date(2027, 1, 4))]


def test_drafts_are_hidden(api, point):
    builders.meter(point, Period.month_of(date(2025, 1, 1)))
    builders.settle(date(2025, 1, 31))
    assert api.get("/api/v1/documents").json()["count"] == 0
    assert api.get(f"/api/v1/documents/{Document.objects.first().pk}/pdf").status_code == 404


def test_lists_take_no_more_queries_as_they_grow(api, point, planner):
    def queries_after_growing(kwh):
        builders.meter(
            builders.make_contract(builders.make_point(point.member)).point, Period.month_of(date(2025, 1, 1))
        )
        builders.settle(date(2025, 1, 31), issue=True)
        submit(api, point, planner.code, [kwh] * 168)
        with CaptureQueriesContext(connection) as captured:
            for path in ("points", "documents", f"points/{point.code}/curves"):
                assert api.get(f"/api/v1/{path}").status_code == 200
        return len(captured)

    assert queries_after_growing(1) == queries_after_growing(2)
