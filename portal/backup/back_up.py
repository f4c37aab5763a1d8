from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from django.conf import settings

from curves.refusals import Refusal
from portal.backup.archive import FORMAT, Manifest, Table, new_archive, table_entry
from portal.backup.files import add_files
from portal.backup.keys import add_kept_key, key_fingerprints
from portal.backup.rows import columns_of, dumped_rows, snapshot
from portal.backup.schema import applied_schema
from portal.backup.sequences import last_id


def back_up(path: Path, now: datetime) -> Manifest:
    """Write the installation as it stands at one moment. It is not migrated first, so this can precede an upgrade."""
    if path.exists():
        raise Refusal(f"{path} exists already. Choose another name.")
    if not path.parent.is_dir():
        raise Refusal(f"There is no folder {path.parent}. Make it, or choose another.")
    with snapshot():
        schema = applied_schema()
        if not schema.latest:
            raise Refusal(f"There is no installation to back up. Check DATABASE_URL and OROBIE_HOME ({settings.HOME}).")
        manifest = Manifest(
            format=FORMAT,
            version=version("orobie"),
            made_at=now,
            migrations=schema.latest,
            key_fingerprints=key_fingerprints(),
        )
        with new_archive(path, manifest) as archive:
            for name, model in schema.tables.items():
                archive.add(table_entry(name), dumped_rows(model))
                manifest.tables[name] = Table(
                    columns=list(columns_of(model)), rows=model._base_manager.count(), last_id=last_id(model)
                )
            add_files(archive, schema.tables.values())
            add_kept_key(archive)
    return manifest
