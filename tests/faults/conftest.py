from contextlib import closing
from itertools import count
from types import SimpleNamespace

import pytest

from tests.faults.book import MONTHS, POINTS, write_book
from tests.faults.servers import Postgres
from tests.faults.site import Site

_serial = count()


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as server:
        yield server


@pytest.fixture(scope="session")
def book(tmp_path_factory):
    return write_book(tmp_path_factory.mktemp("book"))


@pytest.fixture(scope="session")
def calm(postgres, book, tmp_path_factory):
    """A run with no fault. It leaves a copy of its database at each stage, for the other runs to start from."""
    postgres.execute("CREATE DATABASE calm")
    with Site(tmp_path_factory.mktemp("calm"), postgres.url("calm")) as site:
        site.run("export", "scores")
        postgres.execute("CREATE DATABASE empty TEMPLATE calm")
        site.run("load", book)
        planners = site.enrol()
        postgres.execute("CREATE DATABASE loaded TEMPLATE calm")
        site.run("settle", "--issue")
        document_count, statement_count = len(site.numbers()), site.count("billing_statement")
        assert document_count > statement_count == POINTS * MONTHS
        return SimpleNamespace(
            planners=planners,
            documents=site.documents(),
            document_count=document_count,
            file_count=2 * document_count + statement_count,
        )


@pytest.fixture
def site(request, postgres, calm, tmp_path):
    """On PostgreSQL and Redis, with the book loaded unless the test's parameter is "empty"."""
    name = f"site_{next(_serial)}"
    postgres.execute(f"CREATE DATABASE {name} TEMPLATE {getattr(request, 'param', 'loaded')}")
    # Until a checkpoint, a crash would set the copy's sequences back.
    postgres.execute("CHECKPOINT")
    with Site(tmp_path / "home", postgres.url(name)) as made:
        made.use_redis()
        yield made
