from datetime import date, timedelta

import pytest

from curves.models import Alert, QualityCheck
from curves.quality.alerts import check_point, dismiss_alerts, open_alerts, points_to_check
from curves.readings.store import store_readings
from curves.rules.clock import DAY, Period, midnight, quarter_of
from curves.rules.readings import Quality, Readings, Source
from tests.builders import meter, rome

WEEK = Period.week_of(date(2025, 2, 3))
TUESDAY = Period.day_of(date(2025, 2, 4))


def sweep(now):
    for point in points_to_check(now):
        check_point(point, now)
    return list(open_alerts().values_list("kind", flat=True))


def report(point, now):
    store_readings(point, Readings.of([quarter_of(now) - 1], 1000), Source.TELEMETRY, now)


def test_a_meter_is_silent_after_three_hours_and_until_it_reports(point):
    meter(point, WEEK, source=Source.TELEMETRY)
    assert sweep(rome("2025-02-10 02:59")) == []
    assert sweep(rome("2025-02-10 03:00")) == ["silence"]
    assert not points_to_check(rome("2025-02-10 09:00")).exists()
    report(point, rome("2025-02-10 09:00"))
    assert sweep(rome("2025-02-10 09:01")) == []


def test_a_long_silence_stays_one_open_alert(point):
    meter(point, WEEK, source=Source.TELEMETRY)
    assert sweep(rome("2025-02-11 10:00")) == sweep(rome("2025-08-11 10:00")) == ["silence"]
    assert Alert.objects.count() == 1


def test_a_nightly_meter_may_pause_for_two_days(point):
    for day in WEEK.days():
        meter(point, Period.day_of(day), source=Source.TELEMETRY, at=midnight(day + DAY))
    assert sweep(rome("2025-02-11 23:00")) == []
    assert sweep(rome("2025-02-12 00:00")) == ["silence"]


def test_a_meter_that_never_reported_regularly_is_not_silent(point):
    meter(point, WEEK)
    report(point, rome("2025-02-10 09:00"))
    assert sweep(rome("2025-02-11 10:00")) == []


@pytest.mark.parametrize(
    ("distributor_kwh", "telemetry_kwh", "quality", "expected"),
    [
        (400, 408, Quality.MEASURED, []),
        (400, 408.001, Quality.MEASURED, ["disagreement"]),
        (400, 391, Quality.MEASURED, ["disagreement"]),
        (1, 1.4, Quality.MEASURED, []),
        (400, 500, Quality.ESTIMATED, []),
    ],
)
def test_measurements_disagree_beyond_both_thresholds(point, distributor_kwh, telemetry_kwh, quality, expected):
    meter(point, TUESDAY, distributor_kwh, quality=quality)
    meter(point, TUESDAY, telemetry_kwh, source=Source.TELEMETRY, skip=[3, 4])
    assert sweep(rome("2025-02-10 10:00")) == expected


def test_a_dismissed_alert_stays_closed_and_a_correction_clears_it(point, staff):
    now = rome("2025-02-10 10:00")
    meter(point, TUESDAY, 400)
    meter(point, TUESDAY, 500, source=Source.TELEMETRY)
    sweep(now)
    assert dismiss_alerts(Alert.objects.all(), by=staff, now=now) == 1
    assert sweep(now + DAY) == []
    meter(point, TUESDAY, 500, at=now + DAY)
    sweep(now + DAY)
    assert Alert.objects.get().cleared_at == now + DAY


def test_the_check_follows_the_deadline(point):
    def outlook(now):
        sweep(now)
        return QualityCheck.objects.values_list("late_deadline_at", "has_moved", "lacking_hours").get()

    meter(point, WEEK, skip=range(20))
    friday = rome("2025-02-14 12:00")
    assert outlook(rome("2025-02-12 15:00")) == (friday, False, 4)
    assert outlook(rome("2025-02-12 16:01")) == (friday, True, 4)
    assert outlook(friday + timedelta(minutes=1)) == (None, False, 0)
