from pathlib import Path
from typing import NamedTuple

from django.db import DataError, IntegrityError

from curves.refusals import Refusal
from portal.backup.archive import Archive, Manifest, from_another_version, table_entry, verified_archive
from portal.backup.files import files_restored
from portal.backup.keys import KEY_FILE, adopt_key, has_keys_for, void_every_code
from portal.backup.rows import columns_of, load_rows
from portal.backup.schema import Schema, applied_schema, rebuilt, schema_after
from portal.backup.sequences import continue_after
from portal.hosting.prepare import changing_schema_alone, prepare_database

# What an installation holds before anybody has used it.
BOOKKEEPING = {"django_content_type", "django_session", "auth_permission", "auth_group", "auth_group_permissions"}


class Restored(NamedTuple):
    manifest: Manifest
    voided_codes: int


def restore(path: Path, *, key_is_lost: bool = False) -> Restored:
    """Build the archive's own schema, load it in one transaction, and migrate on from there."""
    if not path.is_file():
        raise Refusal(f"There is no file {path}. Name an archive that `orobie backup` wrote.")
    with verified_archive(path) as archive, changing_schema_alone():
        manifest = archive.manifest
        schema, present = _schema_of(manifest), applied_schema()
        _require_unused(present)
        if not (has_keys := has_keys_for(archive)) and not key_is_lost:
            raise _other_key(archive)
        try:
            with files_restored(archive), rebuilt(present, schema):
                _load(archive, schema)
                adopt_key(archive)
        except (DataError, IntegrityError) as fault:
            # SQLite keeps what PostgreSQL will not, such as a text longer than its column.
            raise Refusal(
                f"This database does not accept a row of the archive: {fault}",
                "Correct it in the installation that it came from, and back that up again.",
            ) from None
    # This also puts the guards on. If it is cut short, the next command finishes it.
    prepare_database()
    return Restored(manifest, 0 if has_keys else void_every_code())


def _require_unused(schema: Schema) -> None:
    if used := {name for name, model in schema.tables.items() if model._base_manager.exists()} - BOOKKEEPING:
        raise Refusal(
            f"This installation is not empty: it has rows in {', '.join(sorted(used)[:3])}. "
            "Restore into a new OROBIE_HOME, or a new database named by DATABASE_URL."
        )


def _other_key(archive: Archive) -> Refusal:
    where = f" `unzip -p FILE {KEY_FILE}` prints the key." if KEY_FILE in archive.manifest.sha256 else ""
    return Refusal(
        "The archive's personal codes need a secret key that is not set here.",
        f"Set OROBIE_SECRET_KEY and OROBIE_OLD_SECRET_KEYS as they were.{where}",
        "If a key is lost, --key-is-lost restores all the rest and voids every code.",
    )


def _schema_of(manifest: Manifest) -> Schema:
    schema = schema_after(manifest.migrations)
    archived = {name: set(table.columns) for name, table in manifest.tables.items()}
    if schema is None or archived != {name: set(columns_of(model)) for name, model in schema.tables.items()}:
        raise from_another_version(manifest)
    return schema


def _load(archive: Archive, schema: Schema) -> None:
    for name, table in archive.manifest.tables.items():
        with archive.entries.open(table_entry(name)) as lines:
            load_rows(schema.tables[name], table.columns, lines)
        if table.last_id:
            continue_after(schema.tables[name], table.last_id)
