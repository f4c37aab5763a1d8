import re
from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.urls import reverse
from lxml import etree

from billing.contracts.editing import BadTerms, checked_terms
from billing.documents import files
from billing.models import Document, DocumentFile, Supplier
from curves.models import Member
from curves.refusals import Refusal
from curves.rules.clock import Period
from tests.builders import make_contract, meter, rome, settle
from tests.einvoices import PROTOCOL, needs_schema, schema, texts

JANUARY = Period.month_of(date(2025, 1, 1))


def bill(point, *, issue=True):
    meter(point, JANUARY)
    settle(JANUARY.last_day, issue=issue, now=rome("2025-02-03 09:00"))
    return Document.objects.get(kind="invoice", month=JANUARY.start)


def test_it_says_what_stood_on_the_day_of_issue_and_is_made_once(point, monkeypatch):
    Member.objects.update(recipient_code="ABC1234")
    invoice = bill(point)
    Member.objects.update(recipient_code="XYZ9876")
    first = files.document_xml(invoice)
    assert texts(first, "CodiceDestinatario") == ["ABC1234"]
    monkeypatch.setattr(files, "render_xml", lambda *_: b"another layout")
    assert files.document_xml(invoice) == first


def test_the_sweep_makes_a_missing_e_invoice(point):
    statement = bill(point).statement
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "faults", lambda *_: ["total"])
        with pytest.raises(Refusal):
            files.make_files(statement)
    assert list(DocumentFile.objects.values_list("format", flat=True)) == ["pdf", "pdf"]
    assert list(files.statements_lacking_files()) == [statement]
    files.make_files(statement)
    assert DocumentFile.objects.filter(format="xml").count() == 2


def test_an_exporter_is_invoiced_under_its_declaration_with_stamp_duty(db):
    contract = make_contract(intent_protocol=PROTOCOL, intent_date=date(2025, 1, 2))
    xml = files.document_xml(bill(contract.point))
    assert texts(xml, "DatiRiepilogo/Natura") == ["N1", "N3.5"]
    assert texts(xml, "ImportoBollo") == ["2.00"]
    assert set(texts(xml, "RiferimentoData")) == {"2025-01-02"}


def test_a_draft_has_none(point):
    with pytest.raises(Refusal, match="Issue it first"):
        files.document_xml(bill(point, issue=False))


def test_a_file_that_would_be_rejected_is_not_kept(point):
    invoice = bill(point)
    invoice.vat_cents += 1
    with pytest.raises(Refusal, match="total is not the sum"):
        files.document_xml(invoice)
    assert not invoice.files.filter(format="xml")


@needs_schema
def test_export_writes_a_pdf_and_a_valid_xml_of_each_document(point, tmp_path):
    bill(point)
    call_command("export", "files", str(tmp_path / "out"))
    written = list((tmp_path / "out").glob("*.xml"))
    assert len(written) == len(list((tmp_path / "out").glob("*.pdf"))) == 2
    for path in written:
        assert re.fullmatch(rf"IT{Supplier.objects.get().vat_number}_[0-9A-Z]{{5}}\.xml", path.name)
        schema().assertValid(etree.parse(path))


def test_its_member_and_staff_download_it_and_nobody_else(client, point, viewer, staff, outsider):
    invoice = bill(point)
    url = reverse("document_xml", args=[invoice.pk])
    assert client.get(url).status_code == 302
    for person in (viewer, staff):
        client.force_login(person)
        response = client.get(url)
        assert response.getvalue() == files.document_xml(invoice)
        assert files.xml_filename(invoice) in response["Content-Disposition"]
    client.force_login(outsider)
    assert client.get(url).status_code == 404


def test_a_zero_rate_without_a_declaration_is_refused(contract):
    with pytest.raises(BadTerms, match=r"vat_percent: .*declaration of intent"):
        checked_terms(contract, contract.terms.get().values | {"vat_percent": 0})


@pytest.mark.parametrize(
    ("model", "field", "good", "bad"),
    [
        (Member, "tax_code", "99900000169", "99900000168"),
        (Member, "tax_code", "RCCMNL83S18D969H", "rccmnl83s18d969h"),
        (Member, "recipient_code", "ABC1234", "ABC123"),
        (Member, "pec", "a@pec.example.com", "a@società.example.com"),
        (Supplier, "rea_number", "BG-123456", "123456"),
        (Supplier, "tax_regime", "RF01", "RF03"),
    ],
)
def test_a_party_cannot_hold_what_the_schema_refuses(model, field, good, bad):
    clean = model._meta.get_field(field).clean
    clean(good, None)
    with pytest.raises(ValidationError):
        clean(bad, None)
