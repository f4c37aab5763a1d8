import pytest
from django.utils.html import escape

from curves.models import SupplyPoint
from portal.jobs import tick
from portal.jobs.deadlines import record_deadlines
from portal.models import FailedJob
from portal.queue.celery import app
from portal.staff.system.failed_jobs import WORK
from tests.builders import make_point


def test_repeats_fold_into_a_row_that_a_successful_retry_clears(client, staff, jobs_run):
    for point_id in (900, 900, 901):
        with pytest.raises(SupplyPoint.DoesNotExist):
            record_deadlines.delay(point_id)
    twice, once = FailedJob.objects.order_by("pk")
    assert (twice.failures, once.failures) == (2, 1)
    client.force_login(staff)
    listed = client.get("/admin/portal/failedjob/").text
    assert "Recording deadline outcomes" in listed
    assert "DoesNotExist" in listed
    assert f"{escape(twice.traceback)}</pre>" in client.get(f"/admin/portal/failedjob/{twice.pk}/change/").text
    make_point(pk=900)
    with jobs_run():
        client.post(f"/admin/portal/failedjob/{twice.pk}/retry/")
    assert list(FailedJob.objects.all()) == [once]


def test_every_task_and_sweep_has_a_name_in_words():
    app.loader.import_default_modules()
    modules = {name.rpartition(".")[0] for name in app.tasks if name.startswith("portal.")}
    assert modules | {sweep.__module__ for sweep in tick.SWEEPS} <= set(WORK)


def test_a_sweep_is_listed_until_it_succeeds(db, monkeypatch):
    divisors = [1, 0]
    monkeypatch.setattr(tick, "SWEEPS", [lambda now: 1 / divisors.pop()])
    tick.tick()
    assert FailedJob.objects.get().error.startswith("ZeroDivisionError")
    tick.tick()
    assert not FailedJob.objects.exists()
