from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from curves.models import Alert
from curves.rules.clock import Period
from curves.rules.readings import Quality, Source
from portal.jobs import quality
from tests import builders

MAP = "/admin/curves/qualitycheck/"
NOW = builders.rome("2025-02-03 10:00")


@pytest.fixture(autouse=True)
def _monday(time_machine):
    time_machine.move_to(NOW)


def test_the_map_tells_the_states_apart(office, point):
    builders.meter(point, Period.day_of(date(2025, 1, 1)))
    builders.meter(point, Period.day_of(date(2025, 1, 2)), quality=Quality.ESTIMATED)
    builders.meter(point, Period.day_of(date(2025, 1, 3)), skip=[5])
    builders.make_contract()
    response = office.get(MAP, {"last": "2025-01-04", "q": point.code})
    ((_, days),) = response.context["rows"]
    assert [day.state for day in days[-5:]] == ["idle", "measured", "estimated", "partial", "missing"]
    assert reverse("admin:curves_qualitycheck_day", args=[point.pk, date(2025, 1, 3)]) in response.text
    assert office.get(MAP, {"last": "0001-01-01"}).status_code == 400


def test_the_map_finds_late_points_in_constant_queries(office, point, jobs_run, django_assert_num_queries):
    builders.meter(point, Period.week_of(date(2025, 1, 27)))
    with CaptureQueriesContext(connection) as few:
        office.get(MAP)
    count = len(few)
    late = [builders.make_contract().point for _ in range(3)]
    with jobs_run():
        quality.sweep(NOW)
    with django_assert_num_queries(count):
        response = office.get(MAP, {"only": "late"})
    assert [row[0] for row in response.context["rows"]] == late


def test_staff_preview_an_estimate_and_then_store_it(office, point, january):
    url = f"{MAP}{point.pk}/2025-02-01/fill/"
    assert office.get(url, {"last": "2025-02-02"}).context["total_wh"] == 48 * 400_000
    assert office.post(url, {"last": "2025-02-02", "previewed_wh": 1}).context["form"].errors
    assert not point.reading_days.filter(source=Source.STAFF).exists()
    response = office.post(url, {"last": "2025-02-02", "previewed_wh": 48 * 400_000}, follow=True)
    assert {hour.coverage.state for hour in response.context["hours"]} == {"estimated"}


def test_looking_and_filling_each_need_their_permission(client, sign_in_clerk, point):
    urls = [MAP, f"{MAP}{point.pk}/2025-02-01/", f"{MAP}{point.pk}/2025-02-01/fill/"]
    for codename, statuses in [("add_readingday", [403, 403, 403]), ("view_qualitycheck", [200, 200, 403])]:
        sign_in_clerk(codename)
        assert [client.get(url).status_code for url in urls] == statuses


def test_those_who_may_see_alerts_get_one_mail(point, sign_in_clerk, jobs_run, mailoutbox, django_assert_num_queries):
    sign_in_clerk("view_member")
    watcher = sign_in_clerk("view_alert")
    points = [point, builders.make_contract().point]
    for each in points:
        builders.meter(each, Period.month_of(date(2025, 1, 1)), source=Source.TELEMETRY)
    for _ in range(3):
        with jobs_run():
            quality.sweep(NOW)
    (mail,) = mailoutbox
    assert mail.to == [watcher.email]
    assert all(each.code in mail.body for each in points)
    with django_assert_num_queries(2), jobs_run():
        quality.sweep(NOW)


def test_dismissing_needs_its_permission_and_closes_the_alert(client, sign_in_clerk, point):
    alert = point.alerts.create(kind=Alert.Kind.SILENCE, since_at=NOW, raised_at=NOW)
    url = reverse("admin:curves_alert_changelist")
    for codename, still_open in [("view_alert", [alert]), ("change_alert", [])]:
        clerk = sign_in_clerk(codename)
        client.post(url, {"action": "dismiss", "_selected_action": alert.pk, "index": 0})
        assert list(client.get(url).context["cl"].result_list) == still_open
    assert client.get(url, {"state": "closed"}).context["cl"].result_list[0].dismissed_by == clerk
