import pytest
from django.utils.html import escape

from curves.models import SupplyPoint
from portal.jobs import tick
from portal.jobs.deadlines import record_deadlines
from portal.models import FailedJob
from tests.builders import make_point


def test_repeats_fold_into_a_row_that_a_successful_retry_clears(client, staff, jobs_run):
    for point_id in (900, 900, 901):
        with pytest.raises(SupplyPoint.DoesNotExist):
            record_deadlines.delay(point_id)
    twice, once = FailedJob.objects.order_by("pk")
    assert (twice.failures, once.failures) == (2, 1)
    client.force_login(staff)
    assert "DoesNotExist" in client.get("/admin/portal/failedjob/").text
    assert f"{escape(twice.traceback)}</pre>" in client.get(f"/admin/portal/failedjob/{twice.pk}/change/").text
    make_point(pk=900)
    with jobs_run():
        client.post(f"/admin/portal/failedjob/{twice.pk}/retry/")
    assert list(FailedJob.objects.all()) == [once]


def test_a_sweep_is_listed_until_it_succeeds(db, monkeypatch):
    divisors = [1, 0]
    monkeypatch.setattr(tick, "SWEEPS", [lambda now: 1 / divisors.pop()])
    tick.tick()
    assert FailedJob.objects.get().error.startswith("ZeroDivisionError")
    tick.tick()
    assert not FailedJob.objects.exists()
