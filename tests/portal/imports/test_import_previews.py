"""An import shows its euros first where it changes months that are issued, and only there."""

from datetime import date

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import Sum
from django.urls import reverse

from billing.models import Document
from curves.models import Import
from curves.rules.clock import Period
from portal.imports import reach
from tests.builders import rome, settle
from tests.portal.imports.test_imports import own_file, total_kwh
from tests.previews import confirmation, effect_of, previewed

ISSUED_DAY, NEW_DAY = Period.day_of(date(2025, 1, 14)), Period.day_of(date(2025, 2, 2))
CHOICES = {"source": 3}


@pytest.fixture(autouse=True)
def _january_issued(january):
    with time_machine.travel(rome("2025-02-04 10:00")):
        settle(date(2025, 1, 31), issue=True)
        yield


def upload(office, point, day):
    file = SimpleUploadedFile("r.csv", own_file(point, values=range(500, 524), day=day))
    return office.send(reverse("admin:curves_import_upload"), {"file": file, **CHOICES}).url


def drafted_cents():
    settle(date(2025, 2, 3))
    return Document.objects.drafts().aggregate(cents=Sum("net_cents", default=0))["cents"]


def test_a_correction_and_its_withdrawal_show_what_is_then_drafted(office, point):
    before_kwh, review = total_kwh(point, ISSUED_DAY), upload(office, point, ISSUED_DAY)
    sent = office.send(review, CHOICES)
    assert (Import.objects.get().state, total_kwh(point, ISSUED_DAY)) == ("waiting", before_kwh)
    cents = effect_of(sent).net_cents
    office.send(review, confirmation(previewed(sent)))
    assert drafted_cents() == cents > 0
    withdraw = reverse("admin:curves_import_withdraw", args=[Import.objects.get().pk])
    sent = office.send(withdraw, {"reason": "Wrong file"})
    assert effect_of(sent).net_cents == -cents
    office.send(withdraw, confirmation(previewed(sent)))
    assert drafted_cents() == 0


def test_new_days_need_no_second_confirmation(office, point):
    assert previewed(office.send(upload(office, point, NEW_DAY), CHOICES)) is None
    assert Import.objects.get().state == "queued"


def test_a_file_too_large_to_rehearse_says_so_and_is_left_to_the_job(office, point, monkeypatch):
    monkeypatch.setattr(reach, "MOST_POINT_DAYS", 0)
    review = upload(office, point, ISSUED_DAY)
    assert "too much data for its euros" in office.get(review).text
    assert previewed(office.send(review, CHOICES)) is None
    assert Import.objects.get().state == "queued"


def test_uploading_twice_keeps_one_file(office, point):
    assert upload(office, point, NEW_DAY) == upload(office, point, NEW_DAY)
    assert Import.objects.count() == 1
