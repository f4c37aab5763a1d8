from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse

from curves.models import Import
from curves.rules.clock import Period
from tests.builders import meter
from tests.portal.imports.test_imports import own_file

BEFORE, NEXT = Period(date(2025, 2, 3), date(2025, 3, 3)), Period(date(2025, 3, 3), date(2025, 3, 10))
WORKING = [200 if hour // 24 < 5 and 6 <= hour % 24 < 20 else 30 + hour % 3 for hour in range(168)]


def week(point, times):
    return own_file(point, values=[round(kwh * times, 3) for kwh in WORKING], day=NEXT)


@pytest.mark.parametrize("times", [4, 1 / 4, 1 / 25, 1 / 1000])
def test_a_total_in_the_wrong_scale_needs_a_flag(point, run, times):
    meter(point, BEFORE, WORKING * 4)
    with pytest.raises(CommandError, match="--accept-unusual"):
        run(week(point, times))
    assert "Imported" in run(week(point, times), "--accept-unusual")


def test_no_history_a_busy_week_and_a_shutdown_raise_no_question(point, run):
    assert "Check the unit" not in run(week(point, 4), "--dry-run")
    meter(point, BEFORE, WORKING * 4)
    assert "Imported" in run(week(point, 2))
    for idle in (0, 8):
        assert "Imported" in run(
            own_file(point, values=[idle + idle * (hour % 5) / 10 for hour in range(168)], day=NEXT)
        )


def test_the_admin_asks_before_importing_it(point, client, staff, jobs_run):
    meter(point, BEFORE, WORKING * 4)
    client.force_login(staff)
    review = client.post(
        reverse("admin:curves_import_upload"), {"file": SimpleUploadedFile("a.csv", week(point, 4))}
    ).url
    assert "Confirm its figures" in client.post(review).text
    with jobs_run():
        client.post(review, {"is_right": "on"})
    assert Import.objects.get().state == "done"
