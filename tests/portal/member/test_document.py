from datetime import date

import pytest
from django.urls import reverse

from billing.models import Document
from curves.rules.clock import Period
from tests.builders import meter, settle

JANUARY = Period.month_of(date(2025, 1, 1))


@pytest.fixture
def issued(point):
    meter(point, JANUARY)
    settle(JANUARY.last_day, issue=True)
    return list(Document.objects.issued())


def page(client, document):
    return client.get(reverse("document", args=[document.pk]))


def test_each_line_shows_its_formula_and_leads_to_its_hours(client, viewer, issued):
    client.force_login(viewer)
    invoice, credit_note = (page(client, document) for document in issued)
    assert "297.6 MWh × 60.00 €/MWh = €17,856.00" in invoice.text
    assert "67.2 MWh × −0.52 €/MWh = −34.9440, rounded to −€34.94" in credit_note.text
    urls = {url for shown in credit_note.context["lines"] for url in shown.links.values()}
    assert [client.get(url).status_code for url in urls] == [200] * 5
    energy, fee = invoice.context["lines"]
    assert client.get(energy.links["See consumption"]).context["usage"].period == JANUARY
    assert len(client.get(energy.links["Download every hour (CSV)"]).text.splitlines()) == 1 + 744
    assert not fee.links


def test_a_correction_and_its_original_lead_to_each_other(client, viewer, point, issued):
    meter(point, Period.day_of(date(2025, 1, 28)), 410)
    settle(JANUARY.last_day, issue=True)
    correction = Document.objects.issued().filter(kind="invoice").last()
    client.force_login(viewer)
    assert str(correction) in page(client, issued[0]).text
    assert "€17,856.00 was billed before (297.6 MWh at 60.00 €/MWh)" in page(client, correction).text


def test_drafts_and_other_members_documents_are_not_found(client, viewer, outsider, point, issued):
    meter(point, Period.month_of(date(2025, 2, 1)))
    settle(date(2025, 2, 28))
    for person, document in ((outsider, issued[0]), (viewer, Document.objects.drafts().first())):
        client.force_login(person)
        assert page(client, document).status_code == 404
