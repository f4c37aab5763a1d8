from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from billing.models import Document, NumberSeries
from tests import builders

CLOSE = "/admin/billing/document/close/?month=2025-01-01"
pytestmark = pytest.mark.usefixtures("january")


@pytest.fixture
def step(client, django_capture_on_commit_callbacks):
    def post(name):
        with django_capture_on_commit_callbacks(execute=True):
            return client.post(CLOSE, {"step": name})

    return post


def test_a_month_is_settled_reviewed_and_issued_while_a_gap_holds_only_its_point(office, step, contract):
    builders.make_supplier()
    without_readings = builders.make_contract()
    office.post("/admin/billing/numberseries/set/", {"year": timezone.localdate().year, "number": 41})
    step("settle")
    review = office.get(CLOSE).text
    # 744 hours of 0.4 MWh at 60, the fee of 1,000, and 22 % VAT.
    assert "€23,004.32" in review
    assert without_readings.point.code in review
    assert "Readings are missing" in review
    assert not Document.objects.issued().exists()
    step("issue")
    assert list(Document.objects.issued().values_list("contract", "sequence")) == [(contract.pk, 41), (contract.pk, 42)]


def test_issuing_without_the_supplier_says_so(office, step):
    step("settle")
    assert "Enter them first" in step("issue").text


def test_who_may_only_look_cannot_settle_or_issue(client, sign_in_clerk, step):
    sign_in_clerk("view_document")
    assert [client.get(CLOSE).status_code, step("settle").status_code, step("issue").status_code] == [200, 403, 403]


@pytest.mark.parametrize("month", ["2999-01-01", "2025-01-15", "soon"])
def test_only_an_ended_month_can_be_closed(office, month):
    assert office.post(f"/admin/billing/document/close/?month={month}", {"step": "settle"}).status_code == 404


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
