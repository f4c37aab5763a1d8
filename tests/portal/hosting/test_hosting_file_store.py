"""Several machines can share a store only if nothing looks for its files on the local disk."""

import os

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from curves.models import Import
from portal.imports.batches import discard, original_of
from portal.jobs.imports import empty_inbox
from portal.people.attachments import store_attachment

READINGS = "point,start,kwh,quality\n" + "".join(
    f"{{point}},2025-03-18T{hour:02}:00+01:00,{300 + hour},measured\n" for hour in range(24)
)


@pytest.fixture(autouse=True)
def _store_without_paths(settings):
    settings.STORAGES = settings.STORAGES | {"default": {"BACKEND": "django.core.files.storage.InMemoryStorage"}}
    yield
    assert not settings.MEDIA_ROOT.exists()


def test_an_attachment_is_kept_and_downloaded(client, viewer):
    paper = store_attachment(SimpleUploadedFile("a.pdf", b"%PDF-1.7"), viewer.member, viewer, timezone.now())
    client.force_login(viewer)
    assert client.get(reverse("attachment", args=[paper.pk])).getvalue() == b"%PDF-1.7"


def test_an_upload_that_django_spooled_to_disk_is_previewed_and_discarded(client, staff, point, settings, jobs_run):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0
    client.force_login(staff)
    upload = {"file": SimpleUploadedFile("meter.csv", READINGS.format(point=point.code).encode())}
    assert "New quarter-hours: 96" in client.post(reverse("admin:curves_import_upload"), upload, follow=True).text
    name = Import.objects.get().original.name
    assert default_storage.exists(name)
    with jobs_run():
        discard(Import.objects.get())
    assert not default_storage.exists(name)


def test_a_file_of_the_inbox_is_imported_from_the_store(point, settings, tmp_path):
    settings.INBOX, data = tmp_path, READINGS.format(point=point.code).encode()
    (delivered := tmp_path / "meter.csv").write_bytes(data)
    os.utime(delivered, (0, 0))
    empty_inbox()
    batch = Import.objects.get()
    assert (batch.state, batch.changed_count, original_of(batch), delivered.exists()) == ("done", 96, data, False)
