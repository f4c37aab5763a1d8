import sqlite3
from contextlib import closing

import pytest
from django.db import connection, migrations
from django.db.migrations.loader import MigrationLoader

from tests.installation import Installation

HEAVY = {"celery", "holidays", "ninja", "plotly", "polars", "python_calamine", "rich", "typst", "xlsxwriter"}


@pytest.fixture(scope="module")
def first_command(tmp_path_factory):
    """A new installation on SQLite, and the modules that its first command imported."""
    with Installation(tmp_path_factory.mktemp("home")) as installation:
        installation.env["PYTHONPROFILEIMPORTTIME"] = "1"
        done = installation.attempt("export", "scores")
        assert done.returncode == 0, done.stderr
        yield installation, {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_a_light_command_imports_no_heavy_library_and_no_page(first_command):
    _, imported = first_command
    assert "billing.documents.exports" in imported
    assert not imported & {*HEAVY, "portal.staff.frame.base"}


def schema(cursor):
    named = cursor.execute("SELECT type, name FROM sqlite_master WHERE sql NOT NULL").fetchall()
    columns = 'SELECT t.name, c.name, c.type, c."notnull" FROM sqlite_master t, pragma_table_info(t.name) c'
    return {
        *named,
        *cursor.execute(columns).fetchall(),
        *cursor.execute("SELECT app, name FROM django_migrations").fetchall(),
        *cursor.execute("SELECT name FROM auth_group").fetchall(),
    }


@pytest.mark.skipif(connection.vendor != "sqlite", reason="it compares with the tests' own SQLite database")
def test_a_new_database_is_the_same_as_one_that_ran_every_migration(db, first_command):
    installation, _ = first_command
    with closing(sqlite3.connect(installation.home / "orobie.sqlite3")) as new, connection.cursor() as migrated:
        assert schema(new) == schema(migrated)


def test_no_migration_does_what_a_new_database_would_miss():
    """A new database is made from the models. A step that only converts older data says so with `elidable`."""
    ours = [
        each
        for (app, _), each in MigrationLoader(None).disk_migrations.items()
        if app in ("curves", "billing", "portal")
    ]
    steps = [step for each in ours for step in each.operations]
    assert steps
    assert [
        step for step in steps if isinstance(step, migrations.RunPython | migrations.RunSQL) and not step.elidable
    ] == []
