"""The tables as the migrations made them. They differ from today's models before an upgrade, and in an old archive."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations import Migration
from django.db.migrations.graph import MigrationGraph
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from curves.refusals import Refusal

Migrations = list[tuple[str, str]]


class Schema:
    """What the latest migration of each app leads to."""

    def __init__(self, graph: MigrationGraph, latest: Migrations) -> None:
        self.latest = latest
        history = dict.fromkeys(key for last in latest for key in graph.forwards_plan(last))
        self.history = [each for key in history for each in (*cast(Migration, graph.nodes[key]).replaces, key)]
        models = graph.make_state(latest).apps.get_models(include_auto_created=True)
        self.tables = {model._meta.db_table: model for model in models if model._meta.can_migrate(connection)}


def applied_schema() -> Schema:
    loader = MigrationLoader(connection)
    replaced = {key for squashed in loader.replacements.values() for key in squashed.replaces}
    if unknown := set(loader.applied_migrations) - set(loader.disk_migrations) - replaced:
        raise Refusal(f"A newer Orobie has migrated this database ({'.'.join(max(unknown))}). Use that version.")
    applied = {key: node for key, node in loader.graph.node_map.items() if key in loader.applied_migrations}
    superseded = {parent.key for (app, _), node in applied.items() for parent in node.parents if parent.key[0] == app}
    return Schema(loader.graph, sorted(set(applied) - superseded))


def schema_after(latest: Migrations) -> Schema | None:
    """None if this version lacks one of these migrations."""
    # An old archive may stop at a migration that has since been squashed.
    for squash in (True, False):
        graph = MigrationLoader(None, replace_migrations=squash).graph
        if all(key in graph for key in latest):
            return Schema(graph, latest)
    return None


@contextmanager
def rebuilt(old: Schema, new: Schema) -> Iterator[None]:
    """Empty tables with no guards, for the block to fill. All is one transaction, which builds the indexes last."""
    recorder = MigrationRecorder(connection)
    # Without the cache's table, the database counts as unprepared until `migrate` has put the guards on.
    ours = {*old.tables, recorder.Migration._meta.db_table, str(settings.CACHES["default"]["LOCATION"])}
    with (
        connection.constraint_checks_disabled(),
        transaction.atomic(),
        connection.schema_editor(atomic=False) as editor,
    ):
        for name in ours.intersection(connection.introspection.table_names()):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})
        editor.create_model(recorder.Migration)
        for model in new.tables.values():
            if not model._meta.auto_created:
                editor.create_model(model)
        for key in new.history:
            recorder.record_applied(*key)
        yield
