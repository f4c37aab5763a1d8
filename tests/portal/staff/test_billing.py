from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from billing.models import Document, NumberSeries
from tests import builders

pytestmark = pytest.mark.usefixtures("january")


def test_numbering_is_fixed_once_a_year_has_documents(office):
    builders.settle(date(2025, 1, 31), issue=True)
    response = office.post("/admin/billing/numberseries/set/", {"year": timezone.localdate().year, "number": 90})
    assert "numbering cannot change" in response.text
    assert NumberSeries.objects.get().next_number == 3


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
