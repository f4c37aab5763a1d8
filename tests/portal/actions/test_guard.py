"""The mechanism itself, tried through two of the pages that stand on it."""

from datetime import date, timedelta

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import Sum
from django.urls import reverse

from billing.models import Document, ManualLine, Rate
from curves.rules.clock import Period
from portal.actions import background
from portal.actions.rehearsals import CONTRACTS_AT_ONCE
from portal.models import AuditEntry, Submission, SubmittedFile
from tests.builders import make_contract, meter, rome, settle
from tests.previews import confirmation, effect_of, filled_in, previewed, ticket_of

JANUARY = Period.month_of(date(2025, 1, 1))
NOW = rome("2025-02-04 10:00")
LINE = {"sign": "1", "amount_eur": "150", "reason": "Survey"}
RATES = b"item,name,value,unit,from,plans\nsystem,Levy,144,point,2025-01-01,orobie\n"


@pytest.fixture(autouse=True)
def _clock():
    with time_machine.travel(NOW):
        yield


@pytest.fixture
def url(contract, january):
    settle(JANUARY.last_day)
    return reverse("admin:billing_contract_add_manual_line", args=[contract.pk])


def drafted_cents():
    settle(date(2025, 2, 3))
    return Document.objects.drafts().aggregate(cents=Sum("net_cents", default=0))["cents"]


def test_the_preview_gives_what_is_then_drafted_and_stores_nothing(office, url):
    entries, before_cents = AuditEntry.objects.count(), drafted_cents()
    sent = office.send(url, LINE | ticket_of(office.get(url)))
    assert (effect_of(sent).net_cents, effect_of(sent).vat_cents) == (150_00, 33_00)
    assert "This adds €150.00" in office.get(sent.url, headers={"accept-language": "en"}).text
    assert (ManualLine.objects.count(), AuditEntry.objects.count(), drafted_cents()) == (0, entries, before_cents)
    office.send(url, confirmation(previewed(sent)))
    assert drafted_cents() == before_cents + 150_00


def test_what_was_waiting_to_be_settled_anyway_is_not_counted(office, url, point):
    meter(point, JANUARY, 430, at=NOW)
    assert effect_of(office.send(url, LINE)).net_cents == 150_00


def test_sending_or_confirming_again_repeats_nothing(office, url):
    form = LINE | ticket_of(office.get(url))
    sent = office.send(url, form)
    submission = previewed(sent)
    done = office.send(url, confirmation(submission))
    again = [office.send(url, confirmation(submission)), office.send(url, form), office.get(sent.url)]
    assert {each.url for each in again} == {done.url}
    assert ManualLine.objects.count() == 1


def test_the_same_again_from_a_form_that_back_has_fetched_anew_is_asked_about(office, url):
    office.post(url, LINE | ticket_of(office.get(url)))
    again = office.send(url, LINE | ticket_of(office.get(url)))
    assert "a second time" in effect_of(again).doubts[0]
    office.send(url, {"previewed": previewed(again).key})
    assert ManualLine.objects.count() == 1
    office.send(url, confirmation(previewed(again)))
    assert ManualLine.objects.count() == 2
    assert effect_of(office.send(url, LINE | {"amount_eur": "151"} | ticket_of(office.get(url)))).doubts == []


def test_a_preview_that_is_out_of_date_is_shown_again(office, url, point):
    submission = previewed(office.send(url, LINE))
    meter(point, JANUARY, 430, at=NOW)
    again = previewed(office.send(url, confirmation(submission)))
    assert not ManualLine.objects.exists()
    office.send(url, confirmation(again))
    assert ManualLine.objects.count() == 1


def test_a_stale_page_is_refused_once_and_keeps_what_was_typed(office, url, contract):
    form = LINE | ticket_of(office.get(url))
    contract.last_date = date(2025, 11, 30)
    contract.save()
    refused = office.post(url, form)
    assert (refused.status_code, ManualLine.objects.count()) == (200, 0)
    assert "Survey" in refused.text
    office.post(url, LINE | ticket_of(refused))
    assert ManualLine.objects.count() == 1


def test_going_back_from_the_preview_gives_the_form_as_it_was_typed(office, url):
    submission = previewed(office.send(url, LINE))
    page = office.send(url, {"previewed": submission.key, "revise": "1"})
    assert (page.context["form"].errors, ManualLine.objects.count()) == ({}, 0)
    assert "Survey" in page.text


def test_a_preview_belongs_to_whoever_asked_for_it(office, url, sign_in_clerk):
    sent = office.send(url, LINE)
    sign_in_clerk("add_manualline", "view_contract")
    assert office.get(sent.url).status_code == 404
    office.send(url, confirmation(previewed(sent)))
    assert not ManualLine.objects.exists()


def test_a_file_that_reaches_many_contracts_is_previewed_by_a_job_and_needs_a_reason(office):
    count = CONTRACTS_AT_ONCE + 2
    for _each in range(count):
        meter(make_contract().point, JANUARY)
    settle(JANUARY.last_day, issue=True)
    url = reverse("admin:billing_rate_import")
    sent = office.send(url, {"file": SimpleUploadedFile("rates.csv", RATES)})
    assert office.get(sent.url)["Refresh"]
    office.send(url, confirmation(Submission.objects.get()))
    assert effect_of(sent).net_cents == count * 12_00
    office.send(url, confirmation(previewed(sent)) | {"why": " "})
    assert not Rate.objects.exists()
    office.send(url, confirmation(previewed(sent)))
    assert drafted_cents() == count * 12_00
    assert AuditEntry.objects.get(model="billing.rate").reason == "Agreed with the member"
    assert not SubmittedFile.objects.exists()


def test_a_preview_that_nobody_confirmed_is_forgotten(office, url):
    submission = previewed(office.send(url, LINE))
    background.sweep(NOW + timedelta(days=2))
    assert office.send(url, confirmation(submission)).url == url
    assert not ManualLine.objects.exists()


def test_a_preview_names_the_ended_months_that_it_cannot_work_out(office, contract):
    url = reverse("admin:billing_contract_terms", args=[contract.pk])
    form = filled_in(office.get(f"{url}?from=2025-01-01")) | {"energy_price": "70"}
    page = office.get(office.send(url, form).url, headers={"accept-language": "en"}).text
    assert "not worked out in full yet: January 2025" in page
    assert "No amount changes for the periods that have ended" not in page


def test_a_change_of_vat_alone_to_an_issued_month_needs_a_reason(office, contract, january):
    settle(JANUARY.last_day, issue=True)
    url = reverse("admin:billing_contract_terms", args=[contract.pk])
    sent = office.send(url, filled_in(office.get(f"{url}?from=2025-01-01")) | {"vat_percent": "10"})
    effect = effect_of(sent)
    assert (effect.net_cents, effect.issued_count, effect.needs_reason) == (0, 1, True)
    assert "will get a correction" in office.get(sent.url, headers={"accept-language": "en"}).text
