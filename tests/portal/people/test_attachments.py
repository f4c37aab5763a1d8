import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from curves.refusals import Refusal
from portal.models import Attachment
from portal.people.attachments import MAX_BYTES, store_attachment
from tests.builders import make_person


def attach(person, name, content):
    return store_attachment(SimpleUploadedFile(name, content), person.member, person, timezone.now())


@pytest.mark.parametrize(
    ("name", "start", "size", "cause"),
    [
        ("a.html", b"%PDF-", 9, "kind of file"),
        ("a.pdf", b"<html>", 9, "kind of file"),
        ("a.pdf", b"%PDF-", MAX_BYTES + 1, "10 MB"),
    ],
)
def test_other_types_and_large_files_are_refused(viewer, name, start, size, cause):
    with pytest.raises(Refusal, match=cause):
        attach(viewer, name, start.ljust(size))


def test_only_the_members_people_and_entitled_staff_can_download(client, viewer, planner, outsider, staff):
    url = reverse("attachment", args=[attach(planner, "Lettera d'incarico.PDF", b"%PDF-1.7").pk])
    answers = []
    for person in (viewer, staff, outsider, make_person(is_staff=True)):
        client.force_login(person)
        answers.append(client.get(url))
    assert [answer.status_code for answer in answers] == [200, 200, 404, 404]
    assert (answers[0].getvalue(), answers[0]["Content-Disposition"][:10]) == (b"%PDF-1.7", "attachment")


def test_a_file_store_that_fails_is_a_refusal_that_stores_nothing(viewer, settings):
    settings.MEDIA_ROOT.touch()
    with pytest.raises(Refusal, match="could not be stored"):
        attach(viewer, "a.pdf", b"%PDF-")
    assert not Attachment.objects.exists()
