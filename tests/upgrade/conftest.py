import gzip
import os
import sqlite3
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import psycopg
import pytest

RELEASE_1 = Path(__file__).with_name("release_1")


@pytest.fixture
def installation(install):
    """One that has never run, on the kind of database that the tests use."""
    new = install(is_new=True)
    new.home.mkdir()
    new.env["OROBIE_SECRET_KEY"] = "release-1"
    if server_url := os.environ.get("DATABASE_URL"):
        new.use_postgres(server_url)
    return new


@pytest.fixture
def released_home(installation):
    """The database and the stored files as the first release left them, with its own tables and triggers."""
    if url := installation.env.get("DATABASE_URL"):
        with psycopg.connect(url) as database:
            database.execute(gzip.decompress((RELEASE_1 / "postgresql.sql.gz").read_bytes()))
    else:
        with closing(sqlite3.connect(installation.home / "orobie.sqlite3")) as database:
            database.executescript(gzip.decompress((RELEASE_1 / "sqlite.sql.gz").read_bytes()).decode())
    with ZipFile(RELEASE_1 / "backup.zip") as archive:
        archive.extractall(installation.home, [name for name in archive.namelist() if name.startswith("files/")])
    return installation
