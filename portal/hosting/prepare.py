"""Bringing a new or older database up to date, whichever command runs first."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.apps import apps
from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

MIGRATION_LOCK = 0x0B0B1E


def prepare_database() -> None:
    if _is_prepared():
        return
    with changing_schema_alone():
        if not _is_prepared():
            if not connection.introspection.table_names():
                _create_tables()
            call_command("migrate", verbosity=0, skip_checks=True)
            # Last, so that it also shows that `migrate` ran to its end and put the guards on.
            call_command("createcachetable")


def _create_tables() -> None:
    """Straight from the models, in one transaction. Replaying every migration takes ten times as long."""
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        editor.create_model(executor.recorder.Migration)
        for migration, _backwards in plan:
            executor.record_migration(migration)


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
