from datetime import date, timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection
from django.urls import reverse

from curves.models import Estimate
from curves.quality.estimates import store_estimates, withdraw_estimate
from curves.readings.compaction import compact_point
from curves.readings.series import read_series
from curves.rules.clock import Period
from curves.rules.readings import Quality, Source
from tests.builders import meter, rome
from tests.previews import effect_of, ticket_of

DAY = Period.day_of(date(2025, 2, 1))
NOW = rome("2025-02-03 10:00")
TYPED = {"last": "2025-02-01", "previewed_wh": 24 * 400_000}


@pytest.fixture
def fill(time_machine, point, january):
    time_machine.move_to(NOW)
    return f"/admin/curves/qualitycheck/{point.pk}/2025-02-01/fill/"


def test_an_estimate_has_an_author_and_its_withdrawal_leaves_later_readings(office, staff, point, fill):
    typed = TYPED | ticket_of(office.get(fill))
    office.post(fill, typed)
    assert "done already" in office.post(fill, typed, follow=True).text
    estimate = Estimate.objects.get()
    assert (estimate.author, estimate.energy_wh) == (staff, 24 * 400_000)
    meter(point, DAY, 100, skip=range(4, 24), at=NOW)
    url = reverse("admin:curves_estimate_withdraw", args=[estimate.pk])
    assert "required" in office.post(url).text
    assert "80 quarter-hours are left" in effect_of(office.send(url, {"reason": "Closed that day"})).notes[0]
    office.post(url, {"reason": "Closed that day"})
    series = read_series(point, DAY)
    assert (series.present.sum(), series.energy_wh.sum()) == (16, 4 * 100_000)
    assert "already been withdrawn" in office.post(url, {"reason": "Again"}).text
    assert "Withdrawn on 03/02/2025" in office.get(fill.removesuffix("fill/")).text


def test_a_gap_can_be_filled_again_with_the_same_values(staff, point, fill):
    store_estimates(point, DAY, NOW, previewed_wh=24 * 400_000)
    withdraw_estimate(Estimate.objects.get(), reason="By mistake", by=staff, now=NOW)
    store_estimates(point, DAY, NOW, previewed_wh=24 * 400_000)
    compact_point(point, NOW)
    assert read_series(point, DAY).energy_wh.sum() == 24 * 400_000


def test_estimates_of_the_first_release_get_a_record_each_even_from_a_merged_row(office, point, fill):
    later, as_staff = NOW + timedelta(hours=1), {"source": Source.STAFF, "quality": Quality.ESTIMATED}
    meter(point, DAY, 100, skip=range(10, 24), at=NOW, **as_staff)
    meter(point, DAY, 200, skip=range(12), at=later, **as_staff)
    compact_point(point, later)
    assert point.reading_days.filter(source=Source.STAFF).count() == 1
    import_module("curves.migrations.0007_earlier_estimates").record_estimates(apps, connection.schema_editor())
    second, first = Estimate.objects.all()
    assert [(each.stored_at, each.energy_wh) for each in (first, second)] == [(NOW, 1_000_000), (later, 2_400_000)]
    assert "Unknown author" in office.get("/admin/curves/estimate/").text
    office.post(reverse("admin:curves_estimate_withdraw", args=[first.pk]), {"reason": "Too low"})
    series = read_series(point, DAY)
    assert (series.present.sum(), series.energy_wh.sum()) == (48, 2_400_000)
