import socket
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone
from redis import Redis

from portal.jobs.tick import tick
from portal.models import Mail
from tests.installation import eventually, free_port

WARNING = "Background jobs are not running."


@pytest.fixture
def status(client, staff):
    client.force_login(staff)
    return lambda: client.get(reverse("admin:portal_failedjob_status")).context["findings"]


def test_a_tick_vouches_for_the_jobs_for_five_minutes(client, status):
    def seen():
        warned = WARNING in client.get("/admin/").text
        return warned, status()["Job schedule"].level, client.get("/health/jobs").status_code

    assert seen() == (True, "fault", 503)
    tick()
    for minutes, expected in ((4, (False, "well", 200)), (6, (True, "fault", 503))):
        with time_machine.travel(timezone.now() + timedelta(minutes=minutes)):
            assert seen() == expected
    assert client.get("/health").status_code == 200


@pytest.mark.parametrize("is_hung", [False, True])
def test_a_redis_that_is_down_or_hung_is_named(status, settings, is_hung):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.REDIS_URL = f"redis://127.0.0.1:{silent.getsockname()[1] if is_hung else free_port()}/0"
        assert status()["Job queue"][:2] == ("fault", "Redis does not answer.")


def test_jobs_wait_in_redis_until_a_worker_answers(status, settings, install):
    installation = install()
    installation.use_redis()
    settings.REDIS_URL = installation.env["REDIS_URL"]
    eventually(lambda: status()["Job queue"].level == "well")
    with Redis.from_url(settings.REDIS_URL) as redis:
        redis.rpush("celery", "a", "b")
        found = status()
        redis.delete("celery")
    assert found["Job queue"].fact == "Redis answers. Jobs waiting: 2."
    assert found["Workers"][:2] == ("fault", "No worker answers.")
    installation.start("worker", "--processes", 1)
    eventually(lambda: status()["Workers"].level == "well", patience_s=30)


def test_late_and_failing_mail_is_pointed_out(status, staff, settings):
    settings.MAIL_URL, now = "smtp://127.0.0.1", timezone.now()
    Mail.objects.create(person=staff, key="sent", posted_at=now - timedelta(days=1), sent_at=now, failures=1)
    Mail.objects.create(person=staff, key="new", posted_at=now, next_attempt_at=now)
    assert status()["Outbox"][:2] == ("well", "Messages waiting: 1.")
    Mail.objects.filter(key="new").update(posted_at=now - timedelta(minutes=16))
    assert status()["Outbox"].remedy.startswith("They are late.")
    Mail.objects.filter(key="new").update(failures=1)
    assert status()["Outbox"][:2] == ("warning", "Messages waiting: 1. Tried without success: 1.")


@pytest.mark.parametrize(("is_demo", "level"), [(False, "warning"), (True, "well")])
def test_only_the_demo_can_do_without_a_mail_server(status, settings, is_demo, level):
    settings.MAIL_URL, settings.IS_DEMO = "", is_demo
    assert status()["Outbox"].level == level


def test_the_file_store_is_tried_and_left_as_it_was(status, settings, tmp_path):
    assert "stored and read back. Free space" in status()["File store"].fact
    assert not list(settings.MEDIA_ROOT.iterdir())
    (tmp_path / "a file").touch()
    settings.MEDIA_ROOT = tmp_path / "a file"
    assert status()["File store"].level == "fault"
    settings.STORAGES = settings.STORAGES | {"default": {"BACKEND": "django.core.files.storage.InMemoryStorage"}}
    assert status()["File store"].level == "well"
