"""The two ways to run, in real processes."""

import os
import re
from urllib.request import urlopen

import pytest

from tests.books import edit, write_book
from tests.installation import eventually

in_a_new_home = pytest.mark.parametrize("installation", ["new"], indirect=True)


@pytest.fixture
def installation(request, install):
    made = install(is_new=hasattr(request, "param"))
    if url := os.environ.get("DATABASE_URL"):
        made.use_postgres(url)
    return made


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "book", "issues_automatically = true\n")


def statement_files(installation):
    return list(installation.home.glob("files/statements/*/*.pdf"))


def test_the_server_alone_serves_its_assets_and_computes_a_statement(installation, book):
    installation.run("load", book)
    installation.run("settle")
    url = installation.serve()
    with urlopen(f"{url}/accounts/login/") as page:
        stylesheet = re.search(r"/static/css/site\.\w+\.css", page.read().decode())[0]
    with urlopen(url + stylesheet) as response:
        assert "immutable" in response.headers["Cache-Control"]
    assert eventually(lambda: statement_files(installation))[0].read_bytes().startswith(b"%PDF")


def test_a_worker_and_beat_on_redis_compute_a_statement(installation, book):
    installation.use_redis()
    installation.run("load", book)
    installation.run("settle")
    installation.start("worker")
    installation.start("beat")
    eventually(lambda: statement_files(installation))
    assert [row["kind"] for row in installation.export("documents")] == ["invoice", "credit_note"]


@in_a_new_home
def test_commands_take_an_empty_home_from_a_book_to_exported_documents(installation, book, tmp_path):
    edit(book / "curves.csv", "tue,400", "tue,lots")
    refused = installation.attempt("load", book)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "curves.csv, line 3" in refused.stderr
    edit(book / "curves.csv", "tue,lots", "tue,400")
    installation.run("load", book)
    installation.run("settle", "--through", "2025-01-31", "--issue")
    invoice, _ = installation.export("documents")
    assert (invoice["net"], invoice["vat"], invoice["total"]) == ("17856.00", "1785.60", "19641.60")
    installation.run("export", "files", tmp_path / "out")
    assert len(list(tmp_path.glob("out/*.pdf"))) == 2


@in_a_new_home
def test_the_first_staff_account_can_be_made_in_an_empty_home(installation):
    installation.env["DJANGO_SUPERUSER_PASSWORD"] = "a long test password"
    arguments = ("createsuperuser", "--noinput", "--email", "staff@example.com", "--name", "Billing office")
    installation.run(*arguments)
    assert "already" in installation.attempt(*arguments).stderr
