from datetime import date

import pytest
from django.urls import reverse

from billing.models import Document
from curves.rules.clock import Period
from tests.builders import meter, rome, settle


@pytest.fixture
def january(point):
    """Issued, with February in draft."""
    meter(point, Period(date(2025, 1, 1), date(2025, 3, 1)))
    settle(date(2025, 1, 31), issue=True, now=rome("2025-02-03 10:00"))
    settle(date(2025, 2, 28), now=rome("2025-03-03 10:00"))
    return point.member.statements.get()


def test_the_list_totals_the_issued_documents(client, viewer, january):
    client.force_login(viewer)
    page = client.get("/statements/").text
    # Invoice: (297.6 MWh x 60 + 1,000) x 1.22 = 23,004.32. Credit: (61.92 + 3 x 86.68 + 229.16) x 1.22 = 672.37.
    assert "You have €22,331.95 overdue" in page
    assert "due on 5 March 2025" in page
    assert "<h2>February" not in page


def test_earlier_statements_are_a_click_away_with_what_is_open_on_them(client, viewer, january, monkeypatch):
    monkeypatch.setattr("portal.member.statements.LATEST_SHOWN", 1)
    settle(date(2025, 2, 28), issue=True, now=rome("2025-03-03 10:00"))
    client.force_login(viewer)
    latest, every = (client.get(url).text for url in ("/statements/", "/statements/?all"))
    assert ("<h2>January" in latest, "<h2>February" in latest, 'href="?all"' in latest) == (False, True, True)
    assert "€22,331.95 still to pay" in latest
    assert ("<h2>January" in every, 'href="?all"' in every) == (True, False)


def test_downloads_are_for_the_members_own_people(client, viewer, outsider, january):
    invoice = january.documents.first()
    for url in (reverse("statement_pdf", args=[january.pk]), reverse("document_pdf", args=[invoice.pk])):
        client.logout()
        assert client.get(url).status_code == 302
        client.force_login(outsider)
        assert client.get(url).status_code == 404
        client.force_login(viewer)
        response = client.get(url)
        assert response.getvalue().startswith(b"%PDF")
        assert response["Content-Disposition"].startswith("attachment")


def test_an_outsider_sees_none_of_them(client, outsider, january):
    client.force_login(outsider)
    assert "No statement has been issued yet" in client.get("/statements/").text


def test_a_draft_cannot_be_downloaded(client, viewer, january):
    client.force_login(viewer)
    assert client.get(reverse("document_pdf", args=[Document.objects.drafts().first().pk])).status_code == 404
