import csv
from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from python_calamine import CalamineWorkbook

from billing.documents.files import document_xml, xml_filename
from billing.models import Document
from curves.rules.clock import Period
from tests import builders

PAGE = "/admin/billing/document/accounts/"
JANUARY = Period.month_of(date(2025, 1, 1))


@pytest.fixture
def download(office):
    declaration = {"intent_protocol": "25010112345678901-000001", "intent_date": "2025-01-01"}
    for name, terms in (("=1+1", {}), ("{=2+2}", declaration)):
        point = builders.make_point(builders.make_member(name=name))
        builders.make_contract(point, **terms)
        builders.meter(point, JANUARY)
    builders.settle(JANUARY.last_day, issue=True, now=builders.rome("2025-02-03"))
    return lambda kind: office.get(PAGE, {"month": "2025-02-01", "file": kind}).getvalue()


def test_the_zip_has_both_files_of_each_document_issued_in_the_month(download, office):
    archive = ZipFile(BytesIO(download("zip")))
    assert len(archive.namelist()) == 8
    for document in Document.objects.issued():
        assert archive.read(f"xml/{xml_filename(document)}") == document_xml(document)
        assert archive.read(f"pdf/2025-{document.sequence:05}.pdf").startswith(b"%PDF")
    assert "February 2025" in office.get(PAGE).text
    assert office.get(PAGE, {"month": "2025-01-01", "file": "zip"}).status_code == 404


def test_the_register_agrees_with_each_document(download):
    rows = list(csv.DictReader(download("csv").decode("utf-8-sig").splitlines()))
    # 744 hours of 0.4 MWh at 60, and the fee of 1,000.
    assert list(rows[0].values())[-5:] == ["22", "", "18856.00", "4148.32", "23004.32"]
    assert rows[0]["Member"] == "'=1+1"
    assert ("0", "N3.5", "18856.00") in [(row["VAT rate"], row["Nature"], row["Total"]) for row in rows]
    for document in Document.objects.issued():
        assert (
            sum(Decimal(row["Total"]) for row in rows if row["Document"] == document.number) * 100
            == document.total_cents
        )


def test_the_command_prints_the_register(download, capsys):
    call_command("export", "register", "--month", "2025-02")
    assert capsys.readouterr().out.splitlines()[1].endswith(",22,,18856.00,4148.32,23004.32")


def test_the_workbook_keeps_names_as_text_and_adds_up(download):
    book = CalamineWorkbook.from_filelike(BytesIO(download("xlsx")))
    assert {row[4] for row in book.get_sheet_by_index(0).to_python()[1:]} == {"=1+1", "{=2+2}"}
    total = book.get_sheet_by_index(1).to_python()[-1][-1]
    assert round(total * 100) == sum(document.total_cents for document in Document.objects.issued())


def test_the_files_need_the_right_to_see_documents(client, sign_in_clerk):
    sign_in_clerk("view_member")
    assert client.get(PAGE, {"month": "2025-02-01", "file": "zip"}).status_code == 403


def test_the_journal_and_the_excise_worksheet_are_offered_with_what_they_lack(download, office):
    page = office.get(PAGE).text
    assert "2 billed points have no address" in page
    assert "Owed by members, Bank, VAT" in page
    assert b"Invoice 2025/00001" in office.get(PAGE, {"journal": "2025-02-01", "file": "csv"}).getvalue()
    book = CalamineWorkbook.from_filelike(BytesIO(office.get(PAGE, {"excise": "2025"}).getvalue()))
    assert book.get_sheet_by_index(0).to_python()[-1][4] == 2 * 297_600
    for wrong in ({"excise": "x"}, {"journal": "2025-03-01", "file": "csv"}, {"journal": "2025-02-01"}):
        assert office.get(PAGE, wrong).status_code == 404


def test_the_journal_needs_the_right_to_see_payments_too(client, sign_in_clerk):
    sign_in_clerk("view_document")
    assert client.get(PAGE, {"journal": "2025-02-01", "file": "csv"}).status_code == 403


def test_the_command_prints_the_journal_and_the_excise(download, capsys):
    call_command("export", "journal", "--month", "2025-02")
    assert ",Owed by members,23004.32,0.00," in capsys.readouterr().out
    call_command("export", "excise", "--year", "2025")
    assert ",No excise billed,,kWh,297600.000,0.00," in capsys.readouterr().out
