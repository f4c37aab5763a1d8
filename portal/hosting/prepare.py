"""Bringing a new or older database up to date, whichever command runs first.

A new database runs every migration, as an old one does, so no migration can apply to only one of them.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

MIGRATION_LOCK = 0x0B0B1E


def prepare_database() -> None:
    if _is_prepared():
        return
    with changing_schema_alone():
        if not _is_prepared():
            with _all_or_nothing():
                call_command("migrate", verbosity=0, skip_checks=True)
            # Last, so that it also shows that `migrate` ran to its end and put the guards on.
            call_command("createcachetable", verbosity=0)


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    """By itself, Django commits a migration before it records it, so a kill in between would stop every later start."""
    # SQLite rebuilds tables with its foreign keys off, and that cannot be switched inside a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                # It will not alter a table whose rows an earlier migration left with checks pending.
                cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        yield


def _is_prepared() -> bool:
    executor = MigrationExecutor(connection)
    pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    return not pending and settings.CACHES["default"]["LOCATION"] in connection.introspection.table_names()


@contextmanager
def changing_schema_alone() -> Iterator[None]:
    """The site, a worker and beat may all start at once."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [MIGRATION_LOCK])
    else:
        with (settings.HOME / "migration.lock").open("wb") as held:
            locks.lock(held, locks.LOCK_EX)
            yield
