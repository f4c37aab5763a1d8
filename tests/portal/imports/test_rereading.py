from datetime import UTC, datetime

import pytest
from django.urls import reverse
from django.utils import timezone

from curves.models import Import
from curves.readings.series import read_record, read_series
from curves.readings.store import store_readings
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import Readings, Source
from portal.imports import batches, reach
from portal.imports.rereading import changes, read_again
from portal.jobs.imports import reread_batch
from tests.builders import make_point
from tests.portal.imports.flows import CODE, DATE, curve, day_kwh, flow
from tests.previews import previewed

DAY = Period.day_of(DATE)
THEN = datetime(2025, 3, 19, 8, tzinfo=UTC)
ORIGINAL, CORRECTION = flow(curve(CODE, 4, constant=25)), flow(curve(CODE, 5, constant=25), kind="RFO2G")


@pytest.fixture
def point(db):
    return make_point(code=CODE)


def stored_long_ago(point, data, kwh):
    """As the first release did: with no constant, and no mark on a correction."""
    batch = batches.new_import(data, "flow.xml", "inbox", THEN, source=3, state="done", rereading="unchecked")
    batches.keep_original(batch, data)
    store_readings(point, Readings.of(list(DAY.quarters()), kwh * 1000), Source.DISTRIBUTOR, THEN, batch=batch)
    reread_batch.delay("")
    return Import.objects.get(pk=batch.pk)


def test_reading_again_happens_once_and_keeps_the_old_values_and_their_moment(point, staff):
    batch = stored_long_ago(point, ORIGINAL, 4)
    (change,) = changes(batch, timezone.now())
    assert (batch.rereading, change.before_wh, change.after_wh, day_kwh(point)) == ("differs", 384_000, 9_600_000, 384)
    read_again(batch, staff, timezone.now())
    assert (day_kwh(point), set(read_series(point, DAY).measured_since_s)) == (9600, {THEN.timestamp()})
    assert set(read_record(point, DAY, with_withdrawn=True).energy_wh) == {4000, 3000 * 25, 5000 * 25}
    with pytest.raises(Refusal, match="not waiting"):
        read_again(batch, staff, timezone.now())


def test_an_old_original_does_not_override_a_later_correction(point, staff):
    original = stored_long_ago(point, ORIGINAL, 4)
    stored_long_ago(point, CORRECTION, 5)
    read_again(original, staff, timezone.now())
    assert day_kwh(point) == 5 * 96


@pytest.mark.parametrize("most_files", [0, 2], ids=["by the job", "after a preview"])
def test_reading_all_again_mends_an_original_that_came_after_its_correction(
    point, staff, client, jobs_run, monkeypatch, most_files
):
    monkeypatch.setattr(reach, "MOST_FILES", most_files)
    stored_long_ago(point, CORRECTION, 5)
    last = stored_long_ago(point, ORIGINAL, 4)
    client.force_login(staff)
    listed = client.get(
        reverse("admin:curves_import_changelist") + "?state__exact=done&rereading__in=differs,unreadable"
    )
    assert listed.context["cl"].result_count == 2
    with jobs_run():
        client.post(reverse("admin:curves_import_reread_all"), {"through_id": last.pk})
    assert day_kwh(point) == 5 * 25 * 96


@pytest.mark.parametrize("page", ["reread", "reread_all"])
def test_reading_again_waits_for_its_preview_to_be_confirmed(point, office, page):
    batch = stored_long_ago(point, ORIGINAL, 4)
    url = reverse(f"admin:curves_import_{page}", args=[batch.pk] if page == "reread" else [])
    assert previewed(office.send(url, {"through_id": batch.pk}))
    assert day_kwh(point) == 384
    office.post(url, {"through_id": batch.pk})
    assert day_kwh(point) == 9600


def test_an_import_that_reads_the_same_is_not_listed(point, run):
    run(ORIGINAL)
    Import.objects.update(rereading="unchecked")
    reread_batch.delay("")
    assert Import.objects.get().rereading == "same"
