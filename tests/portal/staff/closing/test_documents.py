from datetime import date

import pytest
from django.urls import reverse

from billing.models import Document
from curves.rules.clock import Period
from tests import builders

pytestmark = pytest.mark.usefixtures("january")


def test_a_draft_cannot_be_edited(office):
    builders.settle(date(2025, 1, 31))
    draft = Document.objects.first()
    for page in ("change", "delete"):
        assert office.post(reverse(f"admin:billing_document_{page}", args=[draft.pk])).status_code == 403


def test_an_issued_document_is_found_by_number_and_downloaded_with_the_right(office, sign_in_clerk):
    builders.settle(date(2025, 1, 31), issue=True)
    document = Document.objects.issued().last()
    assert list(office.get("/admin/billing/document/", {"q": document.number}).context["cl"].result_list) == [document]
    url = reverse("admin:billing_document_pdf", args=[document.pk])
    assert office.get(url).getvalue().startswith(b"%PDF")
    sign_in_clerk("view_member")
    assert office.get(url).status_code == 403


def test_a_correction_says_why_and_only_what_is_issued_has_an_e_invoice(office, point):
    builders.settle(date(2025, 1, 31), issue=True)
    builders.meter(point, Period.month_of(date(2025, 1, 1)), 390)
    builders.settle(date(2025, 1, 31))
    issued, draft = (
        office.get(reverse("admin:billing_document_change", args=[documents.first().pk])).text
        for documents in (Document.objects.issued(), Document.objects.drafts())
    )
    assert "The readings were corrected." in draft
    assert ("/xml/" in issued, "/xml/" in draft) == (True, False)
