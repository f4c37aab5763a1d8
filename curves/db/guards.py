"""Rules that the database itself enforces, where Django has no constraint that works on both databases.

SQLite drops a table's triggers when a migration rebuilds it, so guards live outside migrations: they come off before
each run of `migrate` and go back on after it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate, pre_migrate


@dataclass(frozen=True)
class Guard:
    """Refuses an INSERT, UPDATE or DELETE of a row when a condition on OLD and NEW holds."""

    name: str
    table: str
    event: str
    condition: str
    postgres_lock: str = ""
    """A row to lock first, where two transactions could each pass the test."""

    def install(self, vendor: str) -> list[str]:
        head = f"CREATE TRIGGER {self.name} BEFORE {self.event} ON {self.table} FOR EACH ROW"
        if vendor == "sqlite":
            return [f"{head} WHEN {self.condition} BEGIN SELECT RAISE(ABORT, '{self.name}'); END"]
        lock = f"PERFORM 1 FROM {self.postgres_lock} FOR NO KEY UPDATE;" if self.postgres_lock else ""
        return [
            f"""CREATE FUNCTION {self.name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {lock}
                IF {self.condition} THEN RAISE integrity_constraint_violation USING MESSAGE = '{self.name}'; END IF;
                RETURN COALESCE(NEW, OLD); END $$""",
            f"{head} EXECUTE FUNCTION {self.name}()",
        ]

    def remove(self, vendor: str) -> str:
        if vendor == "sqlite":
            return f"DROP TRIGGER IF EXISTS {self.name}"
        return f"DROP FUNCTION IF EXISTS {self.name} CASCADE"


def remove_guards(guards: Sequence[Guard], using: str) -> None:
    with connections[using].cursor() as cursor:
        for guard in guards:
            cursor.execute(guard.remove(connections[using].vendor))


def install_guards(guards: Sequence[Guard], using: str) -> None:
    connection = connections[using]
    remove_guards(guards, using)
    tables = connection.introspection.table_names()
    with connection.cursor() as cursor:
        for guard in guards:
            for statement in guard.install(connection.vendor) if guard.table in tables else ():
                cursor.execute(statement)


def keep_guarded(app: AppConfig, guards: Sequence[Guard]) -> None:
    def before(using: str, **_: Any) -> None:
        remove_guards(guards, using)

    def after(using: str, **_: Any) -> None:
        install_guards(guards, using)

    pre_migrate.connect(before, sender=app, weak=False)
    post_migrate.connect(after, sender=app, weak=False)


_OVERLAP = """EXISTS (SELECT 1 FROM curves_supply other WHERE other.point_id = NEW.point_id
    AND other.id <> COALESCE(NEW.id, -1) AND other.start_date <= NEW.last_date AND other.last_date >= NEW.start_date)"""
_POINT = "curves_supplypoint WHERE id = NEW.point_id"
_RECOUNT = """OLD.reliable_at_regular <> COALESCE(NEW.reliable_at_regular, -1)
    OR OLD.reliable_at_late <> COALESCE(NEW.reliable_at_late, -1) OR OLD.required_hours <> NEW.required_hours"""

GUARDS = [
    Guard("new_supply_overlaps_another", "curves_supply", "INSERT", _OVERLAP, _POINT),
    Guard("changed_supply_overlaps_another", "curves_supply", "UPDATE", _OVERLAP, _POINT),
    Guard("confirmed_curve_cannot_change", "curves_curve", "UPDATE", "TRUE"),
    Guard("recorded_outcome_cannot_change", "curves_deadlineoutcome", "UPDATE", _RECOUNT),
]
