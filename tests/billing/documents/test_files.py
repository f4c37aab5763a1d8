from concurrent.futures import ThreadPoolExecutor
from datetime import date
from io import BytesIO
from threading import Barrier

import pytest
from django.db import connection
from pypdf import PdfReader

from billing.documents import files
from billing.models import Document, DocumentFile, Statement
from curves.refusals import Refusal
from curves.rules.clock import Period
from tests.builders import make_contract, make_member, make_point, make_supplier, meter, rome, settle

JANUARY = Period.month_of(date(2025, 1, 1))
NOW = rome("2025-02-03 09:00")


def bill(member, *, issue=True):
    point = make_contract(make_point(member)).point
    meter(point, JANUARY)
    settle(JANUARY.last_day, issue=issue, now=NOW)
    return point


def text_of(pdf):
    return " ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages)


def stored_pdfs(settings):
    return sorted(path.name for path in settings.MEDIA_ROOT.rglob("*.pdf"))


@pytest.fixture
def statement(db):
    bill(make_member(code="ACME", language="en"))
    return Statement.objects.get()


def test_files_are_named_for_member_month_and_number(statement):
    assert files.statement_filename(statement) == "ACME-2025-01.pdf"
    assert files.document_filename(statement.documents.issued()[0], "xml") == "2025-00001.xml"


def test_a_stored_file_outlives_a_change_of_template(statement, monkeypatch):
    invoice = statement.documents.issued()[0]
    first = files.document_pdf(invoice), files.statement_pdf(statement)
    monkeypatch.setattr(files, "render_document", lambda *_: b"another template")
    monkeypatch.setattr(files, "render_statement", lambda *_: b"another template")
    assert (files.document_pdf(invoice), files.statement_pdf(statement)) == first


def test_the_sweep_finds_a_statement_until_it_has_every_file(statement, settings):
    assert list(files.statements_lacking_files()) == [statement]
    files.statement_pdf(statement)
    assert list(files.statements_lacking_files()) == [statement]
    files.make_files(statement)
    files.make_files(statement)
    assert not files.statements_lacking_files()
    assert stored_pdfs(settings) == ["2025-00001.pdf", "2025-00002.pdf", "ACME-2025-01.pdf"]


def test_a_statement_is_made_again_once_a_document_has_joined_it(statement):
    files.make_files(statement)
    statement.refresh_from_db()
    second = bill(statement.member)
    assert list(files.statements_lacking_files()) == [statement]
    assert second.code in text_of(files.statement_pdf(statement))


def test_a_document_that_joins_during_rendering_is_not_left_out(statement, monkeypatch, settings):
    render = files.render_statement

    def interrupted(*arguments):
        monkeypatch.setattr(files, "render_statement", render)
        pdf = render(*arguments)
        bill(statement.member)
        return pdf

    monkeypatch.setattr(files, "render_statement", interrupted)
    assert "Invoice 2025/00003" in text_of(files.statement_pdf(statement))
    assert stored_pdfs(settings) == ["ACME-2025-01.pdf"]


@pytest.mark.parametrize("kind", ["document", "statement"])
def test_two_makers_at_once_keep_one_file_and_both_return_it(transactional_db, statement, monkeypatch, settings, kind):
    both_rendering = Barrier(2, timeout=30)

    def render(*_):
        assert not connection.in_atomic_block
        return f"made by maker {both_rendering.wait()}".encode()

    def make(subject):
        try:
            return getattr(files, f"{kind}_pdf")(subject)
        finally:
            connection.close()

    monkeypatch.setattr(files, f"render_{kind}", render)
    subjects = [statement if kind == "statement" else Document.objects.issued()[0] for _ in range(2)]
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(make, subjects))
    (kept,) = settings.MEDIA_ROOT.rglob("*.pdf")
    assert results == [kept.read_bytes()] * 2


def test_a_draft_is_marked_and_not_stored(db, settings):
    make_supplier()
    bill(make_member(language="en"), issue=False)
    text = text_of(files.document_pdf(Document.objects.get(kind="invoice")))
    assert "Preview: not a tax document" in text
    assert "How to pay" not in text
    assert not DocumentFile.objects.exists()
    assert stored_pdfs(settings) == []


def test_a_draft_needs_the_supplier(db):
    bill(make_member(), issue=False)
    with pytest.raises(Refusal, match="supplier's details"):
        files.document_pdf(Document.objects.get(kind="invoice"))
