from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.models import Payment
from tests.accounts import issued


def test_a_file_is_previewed_and_then_recorded_once(office, contract):
    url = reverse("admin:billing_payment_import")
    table = f"Date,Amount,Reference\n2025-03-01,4.50,<b>{issued(contract, 1, 1000).number}"
    preview = office.post(url, {"file": SimpleUploadedFile("bank.csv", table.encode()), "dates": "dmy"})
    assert "New payments: 1, for €4.50" in preview.text
    assert "&lt;b&gt;2025/" in preview.text
    assert not Payment.objects.exists()
    rows = preview.context["form"].initial["rows"]
    assert "no longer valid" in office.post(url, {"rows": rows + "x"}).text
    for _ in range(2):
        office.post(url, {"rows": rows})
    assert Payment.objects.get().amount_cents == 450
    assert "€5.50" in office.get(reverse("admin:billing_account_changelist"), {"balance": "overdue", "o": "-4"}).text


def test_the_member_sees_a_payment_a_refund_and_a_reversal(office, contract, viewer, outsider):
    issued(contract, 1, 1000)
    for page, amount in (("pay", "12.50"), ("refund", "2.50")):
        url = reverse(f"admin:billing_account_{page}", args=[viewer.member_id])
        assert office.post(url, {"paid_date": "2025-03-01", "amount_eur": amount}, follow=True).status_code == 200
    refund = Payment.objects.get(amount_cents=-250)
    office.post(reverse("admin:billing_payment_reverse", args=[refund.pk]), {"reason": "Never sent"}, follow=True)
    office.force_login(viewer)
    page = office.get("/statements/").text
    assert "You are €2.50 in credit" in page
    assert "Never sent" in page
    office.force_login(outsider)
    assert "Never sent" not in office.get("/statements/").text


def test_an_open_invoice_fills_in_what_is_left_of_it(office, contract):
    invoice = issued(contract, 1, 1000)
    url = reverse("admin:billing_account_pay", args=[invoice.member_id])
    office.post(url, {"paid_date": "2025-03-01", "amount_eur": "2.50"})
    initial = office.get(url, {"invoice": invoice.pk}).context["form"].initial
    assert (initial["amount_eur"], initial["reference"]) == (7.5, invoice.number)
