"""Two connections at once: a double click, and a preview beside a settlement."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier, Event

import pytest
from django.db import connection
from django.urls import reverse

from billing.documents.issue import issue_month
from billing.models import Document, ManualLine, Rate
from portal.actions.submissions import Step, sending_of
from portal.staff.frame.changes import ActionAdmin
from portal.staff.frame.pages import UseCasePage
from tests.builders import make_supplier, meter, rome, settle
from tests.portal.actions.test_guard import JANUARY, LINE
from tests.previews import ConfirmingClient, confirmation, effect_of, previewed, ticket_of
from tests.races import on_postgresql, race

NOW = rome("2025-02-04 10:00")
PATIENCE_S = 60


@pytest.fixture
def url(transactional_db, time_machine, contract, january):
    time_machine.move_to(NOW)
    return reverse("admin:billing_contract_add_manual_line", args=[contract.pk])


def click(office, url, typed):
    """From the same browser, on a connection of its own."""
    client = ConfirmingClient()
    client.cookies.update(office.cookies)
    try:
        return client.send(url, typed)
    finally:
        connection.close()


def test_two_clicks_at_the_same_instant_give_one_preview_and_then_one_line(office, url, monkeypatch):
    both, form_valid = Barrier(2, timeout=PATIENCE_S), UseCasePage.form_valid

    def together(page, form):
        if sending_of(page.request).step is not Step.REPLAYED:
            both.wait()
        return form_valid(page, form)

    monkeypatch.setattr(UseCasePage, "form_valid", together)
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(click, [office] * 2, [url] * 2, [LINE | ticket_of(office.get(url))] * 2)
        assert (first.url, effect_of(first).net_cents) == (second.url, 150_00)
        first, second = pool.map(click, [office] * 2, [url] * 2, [confirmation(previewed(first))] * 2)
    assert (first.url, ManualLine.objects.count()) == (second.url, 1)


def test_a_second_click_that_finds_its_object_just_gone_is_told_that_it_is_done(office, url, monkeypatch):
    rate = Rate.objects.create(code="system", basis="point", value=1, start_date=date(2025, 1, 1))
    url = reverse("admin:billing_rate_delete", args=[rate.pk])
    confirming = confirmation(previewed(office.send(url, {"post": "yes"})))
    overtaken, get_object = Event(), ActionAdmin.get_object

    def after_the_other_click(admin, *rest):
        if not overtaken.is_set():
            overtaken.set()
            pool.submit(click, office, url, confirming).result()
        return get_object(admin, *rest)

    monkeypatch.setattr(ActionAdmin, "get_object", after_the_other_click)
    with ThreadPoolExecutor(1) as pool:
        page = office.send(url, confirming, follow=True)
    assert [str(each) for each in page.context["messages"]] == ["This is done already, and has not been repeated."]


class TestOnPostgreSQL:
    pytestmark = on_postgresql

    def test_a_preview_gives_way_to_an_issue_that_it_would_deadlock_with(self, office, url, point):
        """The action holds the point and wants the contract. Issuing holds the contract and wants the point."""
        make_supplier()
        settle(JANUARY.last_day)
        meter(point, JANUARY, 430, at=NOW)
        sent = []
        endings = race(
            lambda: sent.append(office.send(url, LINE)),
            lambda: issue_month(point.member_id, JANUARY.start, NOW),
            before=r'(?s)SELECT.*FROM "billing_contract".*FOR NO KEY UPDATE',
            lock=None,
            is_locked=True,
        )
        assert (endings, Document.objects.issued().exists()) == (("done", "done"), True)
        assert not any(each.has_failed for each in effect_of(*sent).contracts)
