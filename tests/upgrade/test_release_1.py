"""What the first release stored opens whole in this one. The data are generated: see release_1/make.py."""

import csv
import json
from pathlib import Path
from zipfile import ZipFile

RELEASE_1 = Path(__file__).with_name("release_1")
# Django adds rows to these for each new model.
BOOKKEEPING = {"django_content_type", "auth_permission", "auth_group_permissions"}
SETTLE_EVERYTHING_AGAIN = """
from curves.models import SupplyPoint
from curves.models.points import mark_all_changed
mark_all_changed(SupplyPoint.objects.all())
"""


def rows_in(archive_path):
    with ZipFile(archive_path) as archive:
        tables = json.loads(archive.read("manifest.json"))["tables"]
        return {
            name: [dict(zip(table["columns"], cells(line), strict=True)) for line in lines(archive, name)]
            for name, table in tables.items()
            if name not in BOOKKEEPING
        }


def lines(archive, table):
    return archive.read(f"tables/{table}.jsonl").splitlines()


def cells(line):
    """PostgreSQL writes a JSON column with its own order of keys."""
    return [json.loads(cell) if str(cell).startswith(("{", "[")) else cell for cell in json.loads(line)]


def files_in(archive_path):
    with ZipFile(archive_path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.startswith("files/")}


def among(released, present):
    """The present rows, in the columns that the release had."""
    return [{column: row[column] for column in released[0]} for row in present] if released else present


def assert_nothing_is_lost_or_billed(installation, tmp_path):
    for what in ("scores", "charges", "documents"):
        released = list(csv.DictReader((RELEASE_1 / f"{what}.csv").read_text().splitlines()))
        assert among(released, installation.export(what)) == released

    installation.run("backup", upgraded := tmp_path / "upgraded.zip")
    present = rows_in(upgraded)
    for table, released in rows_in(RELEASE_1 / "backup.zip").items():
        assert among(released, present[table]) == released, table
    assert files_in(upgraded) == files_in(RELEASE_1 / "backup.zip")

    installation.run("shell", "--command", SETTLE_EVERYTHING_AGAIN)
    said = installation.attempt("settle", "--through", "2025-01-31").stderr
    assert "Contracts settled through 2025-01-31: 2." in said
    assert "Drafts waiting: 0." in said


def test_a_home_of_the_first_release_is_migrated_whole_and_drafts_nothing(released_home, tmp_path):
    assert_nothing_is_lost_or_billed(released_home, tmp_path)
    assert released_home.attempt("migrate", "--check").returncode == 0
    change = "from billing.models import Document; Document.objects.update(net_cents=0)"
    assert "issued_document_cannot_change" in released_home.attempt("shell", "--command", change).stderr


def test_a_backup_of_the_first_release_is_restored_whole_and_drafts_nothing(installation, tmp_path):
    installation.run("restore", RELEASE_1 / "backup.zip")
    assert_nothing_is_lost_or_billed(installation, tmp_path)


READ_AGAIN = """
from datetime import date
from django.utils import timezone
from curves.models import Import, SupplyPoint
from curves.readings.series import read_series
from curves.rules.clock import Period
from portal.imports import rereading

def january():
    return read_series(SupplyPoint.objects.get(code="IT888E90000001"), Period.month_of(date(2025, 1, 1)))

before = january()
rereading.check(Import.objects.get(name="flow.xml", rereading="unchecked"), timezone.now())
assert january().energy_wh.sum() == 31 * 96 * 4000
rereading.read_again(Import.objects.get(rereading="differs"), None, timezone.now())
assert january().energy_wh.sum() == 31 * 96 * 4000 * 25
assert (january().measured_since_s == before.measured_since_s).all()
"""


def test_a_flow_that_the_first_release_stored_without_its_constant_is_read_again(released_home, tmp_path):
    released_home.run("migrate")
    released_home.run("shell", "--command", READ_AGAIN)
    # The import and the record of its old values share one original.
    released_home.run("backup", upgraded := tmp_path / "upgraded.zip")
    with ZipFile(upgraded) as archive:
        assert len(archive.namelist()) == len(set(archive.namelist()))


DECLARED = """
from billing.documents.einvoice.render import render_xml
from billing.models import Declaration, DocumentFile

(declaration,) = Declaration.objects.with_use()
assert (declaration.year, declaration.protocol, declaration.ceiling_eur) == (2025, "25010212345678901-000001", None)
documents = declaration.member.documents.issued()
stamp_duty_cents = 200
assert declaration.used_cents == sum(each.net_cents for each in documents) - stamp_duty_cents
for document in documents:
    stored = DocumentFile.objects.get(document=document, format="xml").file.read()
    assert render_xml(document, list(document.lines.all())) == stored
"""


def test_a_declaration_among_stored_terms_becomes_the_members_and_its_e_invoices_read_the_same(released_home):
    released_home.run("migrate")
    released_home.run("shell", "--command", DECLARED)
