import json
import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date
from hashlib import sha256
from io import StringIO
from zipfile import ZipFile

import pytest
from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from allauth.mfa.utils import decrypt
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection
from django.db.models import JSONField, Value
from django.utils import timezone

from billing.models import Contract, Document, Pool
from billing.settlement.settle import unsettled_contracts
from curves.codes import objection_to_code
from curves.models import Member, SupplyPoint, User
from portal.backup.rows import snapshot
from portal.models import AuditEntry, Mail
from portal.people.attachments import store_attachment
from tests.books import write_book
from tests.builders import give_code, make_contract, make_member, make_person, make_supplier, meter, settle

AWKWARD = 'Società "Àlfa"\t\\N \\. %s\r\n\u2028🏭'
JANUARY_END = date(2025, 1, 31)


def run(*arguments):
    call_command(*map(str, arguments), stderr=(said := StringIO()))
    return said.getvalue()


def queries():
    return {
        meta.db_table: "SELECT {} FROM {} ORDER BY {}".format(
            ", ".join(f'"{field.column}"' for field in meta.local_concrete_fields), meta.db_table, meta.pk.column
        )
        for meta in (model._meta for model in apps.get_models(include_auto_created=True))
        if not meta.proxy
    }


def every_table():
    """Read with plain SQL, so that no conversion can hide a difference."""
    with connection.cursor() as cursor:
        return {name: cursor.execute(query).fetchall() for name, query in queries().items()}


def every_constraint():
    """Of every table, with its indexes. Generated names are left out."""
    with connection.cursor() as cursor:
        found = {name: connection.introspection.get_constraints(cursor, name) for name in queries()}
    return {name: sorted(map(str, constraints.values())) for name, constraints in found.items()}


def every_file(folder=""):
    folders, names = default_storage.listdir(folder)
    found = {folder + name: default_storage.open(folder + name).read() for name in names}
    return found | {name: data for each in folders for name, data in every_file(f"{folder}{each}/").items()}


def rewritten(path, entry, change):
    with ZipFile(path) as old, ZipFile(new_path := path.with_name("changed.zip"), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == entry else old.read(name))
    return new_path


def with_manifest(path, **changes):
    return rewritten(path, "manifest.json", lambda text: json.dumps(json.loads(text) | changes))


def attach(person, name="paper.pdf"):
    upload = SimpleUploadedFile(name, b"%PDF-" + bytes(range(256)))
    return store_attachment(upload, person.member, person, timezone.now())


def test_every_table_and_file_comes_back_and_the_guards_are_on(start_afresh, tmp_path):
    make_supplier()
    contract = make_contract(last=JANUARY_END, energy_price="60.12345678")
    meter(contract.point, contract.period)
    settle(JANUARY_END, issue=True)
    person = make_person(contract.point.member, name=AWKWARD)
    code, paper = give_code(person), attach(person)
    Mail.objects.create(person=person, key="", subject=AWKWARD, body="", posted_at=timezone.now())
    for key, figures in (("SQL's null", None), ("JSON's null", Value(None, JSONField()))):
        Pool.objects.create(key=key).shares.create(point_revision=2**62, through_date=JANUARY_END, figures=figures)
    deleted_id = make_member().pk
    Member.objects.filter(pk=deleted_id).delete()
    tables, files, constraints = every_table(), every_file(), every_constraint()
    assert paper.file.name in files

    path = tmp_path / "a.zip"
    assert "OROBIE_SECRET_KEY is not in it" in run("backup", path)
    start_afresh()
    run("restore", path)

    for name, rows in every_table().items():
        assert rows == tables[name], name
    assert every_file() == files
    assert every_constraint() == constraints
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert objection_to_code(person, code) is None
    assert make_member().pk == deleted_id + 1
    with pytest.raises(IntegrityError, match="audit_entry_cannot_change"):
        AuditEntry.objects.update(changes={})


def test_from_sqlite_to_this_database_and_back(start_afresh, install, settings, tmp_path):
    """With DATABASE_URL set, this is the move to PostgreSQL."""
    first, last = install("first"), install("last", is_new=True)
    first.run("load", write_book(tmp_path / "book"))
    first.run("settle", "--issue")
    first.run("backup", there := tmp_path / "there.zip")
    settings.SECRET_KEY = (first.home / "secret-key").read_text()
    (settings.HOME / "secret-key").write_text(settings.SECRET_KEY)
    start_afresh()
    run("restore", there)
    run("backup", back := tmp_path / "back.zip")
    last.run("restore", back)
    assert sqlite_rows(last.home) == sqlite_rows(first.home)
    assert stored_files(last.home) == stored_files(first.home) != {}
    assert (last.home / "secret-key").read_text() == settings.SECRET_KEY

    issued = list(Document.objects.values())
    assert not unsettled_contracts(JANUARY_END).exists()
    SupplyPoint.objects.update(revision=1000)
    assert "settled through 2025-01-31: 1." in run("settle", "--through", JANUARY_END, "--issue")
    assert list(Document.objects.values()) == issued

    contract = Contract.objects.get()
    meter(contract.point, contract.period, 401, at=timezone.now())
    run("settle", "--issue")
    numbers = list(Document.objects.issued().order_by("pk").values_list("sequence", flat=True))
    assert len(numbers) > len(issued) > 0
    assert sorted(numbers) == list(range(1, len(numbers) + 1))


def sqlite_rows(home):
    def plain(value):
        # PostgreSQL keeps the keys of JSON in an order of its own.
        return json.loads(value) if isinstance(value, str) and value.startswith(("{", "[")) else value

    with closing(sqlite3.connect(home / "orobie.sqlite3")) as database:
        return {name: [list(map(plain, row)) for row in database.execute(query)] for name, query in queries().items()}


def stored_files(home):
    return {path.relative_to(home): path.read_bytes() for path in (home / "files").rglob("*") if path.is_file()}


def test_an_archive_of_an_older_schema_is_migrated_on(start_afresh, tmp_path):
    """Allauth's sixth migration lowers the case of addresses."""
    address = EmailAddress.objects.create(user=make_person(), email="Old@Example.com")
    call_command("migrate", "account", "0005", verbosity=0)
    run("backup", path := tmp_path / "a.zip")
    assert EmailAddress.objects.get().email == "Old@Example.com"
    start_afresh()
    run("restore", path)
    assert EmailAddress.objects.get(pk=address.pk).email == "old@example.com"


def test_the_site_writes_on_during_a_backup_which_does_not_see_it(transactional_db):
    def write():
        make_member()
        connection.close()

    with snapshot(), ThreadPoolExecutor() as elsewhere:
        before = Member.objects.count()
        elsewhere.submit(write).result()
        assert Member.objects.count() == before
    assert Member.objects.count() == before + 1


def test_what_cannot_be_restored_is_refused_and_stores_nothing(start_afresh, settings, tmp_path):
    person = make_person(make_member())
    names = sorted(attach(person).file.name for _ in range(2))
    run("backup", path := tmp_path / "a.zip")
    manifest = json.loads(ZipFile(path).read("manifest.json"))

    def refused(archive, cause):
        before = every_table(), every_file()
        with pytest.raises(CommandError, match=cause):
            run("restore", archive)
        assert (every_table(), every_file()) == before

    refused(path, "not empty")
    start_afresh()
    refused(tmp_path / "absent.zip", "There is no file")
    data = path.read_bytes()
    for damaged in (b"", data[:-1000], data[:5000] + bytes(100) + data[5100:]):
        (tmp_path / "damaged.zip").write_bytes(damaged)
        refused(tmp_path / "damaged.zip", "damaged")
    refused(rewritten(path, f"files/{names[0]}", lambda data: data + b"!"), "does not match its checksum")
    refused(with_manifest(path, format=2, tables=None), "newer")
    refused(with_manifest(path, migrations=[*manifest["migrations"], ["portal", "9999_future"]]), "newer")
    members_lost = {name: table for name, table in manifest["tables"].items() if name != "curves_member"}
    refused(with_manifest(path, tables=members_lost), "does not fit")
    orphans = rewritten(path, "tables/curves_member.jsonl", lambda data: b"").rename(tmp_path / "orphans.zip")
    no_rows = manifest["sha256"] | {"tables/curves_member.jsonl": sha256(b"").hexdigest()}
    refused(with_manifest(orphans, sha256=no_rows), "does not accept a row")
    default_storage.save(manifest["files"][-1], ContentFile(b"another"))
    refused(path, "holds a different")


def test_codes_are_voided_only_when_told_that_the_key_is_lost(start_afresh, settings, tmp_path):
    person = make_person(make_member())
    code = give_code(person)
    recovery_codes = RecoveryCodes.activate(person).get_unused_codes()
    TOTP.activate(person, secret := generate_totp_secret())
    run("backup", path := tmp_path / "a.zip")
    with ZipFile(path) as archive:
        assert not any(settings.SECRET_KEY.encode() in archive.read(name) for name in archive.namelist())
    start_afresh()
    settings.SECRET_KEY = "another key"
    with pytest.raises(CommandError, match="need a secret key"):
        run("restore", path)
    assert not User.objects.exists()
    assert "Personal codes voided: 1." in run("restore", path, "--key-is-lost")
    assert objection_to_code(person, code).startswith("You have no personal code")
    # Second factors do not depend on the key.
    assert Authenticator.objects.get(type="recovery_codes").wrap().get_unused_codes() == recovery_codes
    assert decrypt(Authenticator.objects.get(type="totp").data["secret"]) == secret


def test_a_backup_names_lost_files_overwrites_nothing_and_leaves_no_part(start_afresh, tmp_path, monkeypatch):
    (folder := tmp_path / "backups").mkdir()
    default_storage.delete(lost := attach(make_person(make_member())).file.name)
    with pytest.raises(CommandError, match=f"the rest is saved.*\n{lost}"):
        run("backup", folder / "a.zip")
    with pytest.raises(CommandError, match="exists already"):
        run("backup", folder / "a.zip")

    def full_disk(descriptor):
        raise OSError("No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(CommandError, match="was not written: No space"):
        run("backup", folder / "b.zip")
    assert [path.name for path in folder.iterdir()] == ["a.zip"]


def test_a_backup_into_a_missing_folder_names_that_folder(tmp_path):
    with pytest.raises(CommandError, match=f"There is no folder {tmp_path / 'absent'}. "):
        run("backup", tmp_path / "absent/a.zip")
