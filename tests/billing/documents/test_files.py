import errno
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from io import BytesIO
from threading import Barrier

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from pypdf import PdfReader

from billing.documents import files
from billing.models import Closing, Document, DocumentFile, Statement
from curves.refusals import Refusal
from curves.rules.clock import Period
from portal.jobs.billing import sweep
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
    return sorted(path.stem.rpartition("_")[0] for path in settings.MEDIA_ROOT.rglob("*.pdf"))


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
    assert stored_pdfs(settings) == ["2025-00001", "2025-00002", "ACME-2025-01"]


def test_a_statement_is_made_again_once_a_document_has_joined_it(statement, settings, jobs_run):
    files.make_files(statement)
    statement.refresh_from_db()
    with jobs_run():
        second = bill(statement.member)
    assert list(files.statements_lacking_files()) == [statement]
    assert second.code in text_of(files.statement_pdf(statement))
    assert stored_pdfs(settings).count("ACME-2025-01") == 1


def test_a_lost_pdf_is_set_afresh_and_a_lost_einvoice_waits_for_the_backup(statement, settings, caplog):
    files.make_files(statement)
    invoice = statement.documents.issued()[0]
    originals = files.document_pdf(invoice), files.document_xml(invoice), files.statement_pdf(statement)
    backup = {path: path.read_bytes() for path in settings.MEDIA_ROOT.rglob("*.*")}
    for path in backup:
        path.unlink()
    assert "Invoice 2025/00001" in text_of(files.document_pdf(invoice))
    assert "Monthly statement" in text_of(files.statement_pdf(statement))
    with pytest.raises(Refusal, match="Invoice 2025/00001 is missing from the file store"):
        files.document_xml(invoice)
    assert caplog.text.count("Restore it from a backup") == 3
    assert stored_pdfs(settings) == []
    for path, content in backup.items():
        path.write_bytes(content)
    assert (files.document_pdf(invoice), files.document_xml(invoice), files.statement_pdf(statement)) == originals


def test_a_full_store_keeps_no_part_of_a_file_and_a_later_sweep_makes_them_all(statement, settings, jobs_run):
    def half_written(content, *_):
        yield content.read(100)
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ContentFile, "chunks", half_written)
        with jobs_run():
            sweep(NOW)
        assert "Invoice 2025/00001" in text_of(files.document_pdf(statement.documents.issued()[0]))
        assert "Monthly statement" in text_of(files.statement_pdf(statement))
    assert "could not be stored (No space left on device)" in Closing.objects.get().files_cause
    assert (stored_pdfs(settings), DocumentFile.objects.count(), Statement.objects.get().pdf) == ([], 0, "")
    with jobs_run():
        sweep(NOW)
    assert (len(stored_pdfs(settings)), DocumentFile.objects.count(), Closing.objects.get().files_cause) == (3, 4, "")


def test_a_document_that_joins_while_the_last_file_is_made_is_left_for_the_next_sweep(statement, monkeypatch):
    render = files.render_xml

    def interrupted(*arguments):
        monkeypatch.setattr(files, "render_xml", render)
        bill(statement.member)
        files.statement_pdf(statement)
        return render(*arguments)

    monkeypatch.setattr(files, "render_xml", interrupted)
    files.make_files(statement)
    assert list(files.statements_lacking_files()) == [statement]


def test_a_document_that_joins_during_rendering_is_not_left_out(statement, monkeypatch, settings):
    render = files.render_statement

    def interrupted(*arguments):
        monkeypatch.setattr(files, "render_statement", render)
        pdf = render(*arguments)
        bill(statement.member)
        return pdf

    monkeypatch.setattr(files, "render_statement", interrupted)
    assert "Invoice 2025/00003" in text_of(files.statement_pdf(statement))
    assert stored_pdfs(settings) == ["ACME-2025-01"]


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
