"""Previews under a job's conditions, and for people whose language or rights change."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse
from kombu.exceptions import OperationalError

from billing.models import ManualLine, Rate
from curves.rules.clock import Period
from portal.actions import background, rehearsals
from portal.models import Submission
from portal.staff.prices.rates import RateAdmin
from tests.builders import make_contract, meter, rome
from tests.previews import confirmation, effect_of, previewed

JANUARY = Period.month_of(date(2025, 1, 1))
NOW = rome("2025-02-04 10:00")
ADD = "/admin/billing/rate/add/"
LEVY = {
    "code": "system",
    "name": "Levy",
    "basis": "point",
    "plans": ["orobie"],
    "start_date": "2025-01-01",
    "value": 144,
}


@pytest.fixture(autouse=True)
def contracts(db, time_machine, monkeypatch):
    """One is left to the job."""
    time_machine.move_to(NOW)
    monkeypatch.setattr(rehearsals, "CONTRACTS_AT_ONCE", 1)
    both = [make_contract(), make_contract()]
    for contract in both:
        meter(contract.point, JANUARY)
    return both


def test_a_job_reads_the_form_in_the_language_of_the_browser_that_sent_it(office):
    sent = office.send(ADD, LEVY | {"start_date": "01/02/2024", "value": "145,2"}, headers={"accept-language": "it"})
    assert (effect_of(sent).refusal, effect_of(sent).net_cents) == ([], 2 * 12_10)


def test_a_form_is_confirmed_in_the_language_that_it_was_typed_in(office):
    office.cookies["django_language"] = "it"
    submission = previewed(office.send(ADD, LEVY | {"value": "145,2"}))
    office.cookies["django_language"] = "en"
    office.send(ADD, confirmation(submission))
    assert Rate.objects.get().value == Decimal("145.2")


def test_a_view_can_ask_a_jobs_request_what_it_asks_any_other(office, monkeypatch):
    seen, save = [], RateAdmin.save_model

    def asking(admin, request, *rest):
        seen.append((bool(request.htmx), request.build_absolute_uri().endswith(ADD)))
        save(admin, request, *rest)

    monkeypatch.setattr(RateAdmin, "save_model", asking)
    assert effect_of(office.send(ADD, LEVY)).net_cents == 2 * 12_00
    assert seen == [(False, True)] * 2


def test_a_job_that_crashes_ends_its_preview_and_says_so(office, monkeypatch):
    sent = office.send(ADD, LEVY)
    monkeypatch.setattr(RateAdmin, "save_model", lambda *_all: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        background.work_out(Submission.objects.get().pk)
    page = office.get(sent.url)
    assert "Refresh" not in page
    assert "The preview is not finished" in page.text


def test_a_preview_that_the_broker_did_not_take_is_finished_by_the_sweep(office, jobs_run, monkeypatch):
    def down(*_arguments, **_options):
        raise OperationalError

    with monkeypatch.context() as patch:
        patch.setattr(background.work_out, "apply_async", down)
        with jobs_run():
            sent = office.send(ADD, LEVY)
    assert office.get(sent.url)["Refresh"]
    with jobs_run():
        background.sweep(NOW + background.STALLED + timedelta(minutes=1))
    assert "This adds €24.00" in office.get(sent.url).text


def test_whoever_has_lost_the_right_gets_no_preview_and_cannot_confirm(client, sign_in_clerk, contracts):
    clerk = sign_in_clerk("add_rate", "view_rate", "add_manualline", "view_contract")
    url = reverse("admin:billing_contract_add_manual_line", args=[contracts[0].pk])
    finished = previewed(client.send(url, {"sign": "1", "amount_eur": "150", "reason": "Survey"}))
    unfinished = client.send(ADD, LEVY)
    clerk.user_permissions.clear()
    assert effect_of(unfinished).refusal
    assert client.send(url, confirmation(finished)).status_code == 403
    assert not ManualLine.objects.exists()


def test_whoever_sees_no_euros_cannot_tell_from_the_order_who_pays_most(client, sign_in_clerk, contracts):
    meter(contracts[1].point, JANUARY, 800, at=NOW)
    sign_in_clerk("add_rate", "view_rate")
    sent = client.send(ADD, LEVY | {"basis": "energy", "value": 5})
    smaller, larger = effect_of(sent).contracts
    assert smaller.cents < larger.cents
    page = client.get(sent.url)
    assert page.context["contracts"] == sorted([smaller, larger], key=lambda each: each.member)
    assert "This adds" not in page.text
