"""The archive: a ZIP file of tables and stored files, whose manifest gives the checksum of each."""

import hashlib
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from pydantic import BaseModel

from curves.refusals import Refusal

FORMAT = 1
MANIFEST = "manifest.json"


class Heading(BaseModel):
    """What the manifest of every format starts with."""

    format: int
    version: str


class Table(BaseModel):
    columns: list[str]
    rows: int
    # The highest id ever given out. The audit trail names deleted rows by theirs, so none may be used again.
    last_id: int | None


class Manifest(Heading):
    made_at: datetime
    # The latest applied migration of each app.
    migrations: list[tuple[str, str]]
    key_fingerprints: list[str]
    tables: dict[str, Table] = {}
    files: list[str] = []
    missing_files: list[str] = []
    sha256: dict[str, str] = {}

    def summary(self) -> str:
        return f"Rows: {sum(table.rows for table in self.tables.values())}. Files: {len(self.files)}."


def table_entry(name: str) -> str:
    return f"tables/{name}.jsonl"


def file_entry(name: str) -> str:
    return f"files/{name}"


def sha256_of(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := file.read(2**16):
        digest.update(chunk)
    return digest.hexdigest()


class Archive:
    def __init__(self, entries: ZipFile, manifest: Manifest) -> None:
        self.entries, self.manifest = entries, manifest

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with self.entries.open(name, "w", force_zip64=True) as entry:
            for chunk in chunks:
                digest.update(chunk)
                entry.write(chunk)
        self.manifest.sha256[name] = digest.hexdigest()


@contextmanager
def new_archive(path: Path, manifest: Manifest) -> Iterator[Archive]:
    """It takes its name only once it is whole and on disk. Only its owner can read it, from the first byte."""
    with NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", suffix=".part", delete=False) as part:
        try:
            with ZipFile(part, "w", ZIP_DEFLATED, compresslevel=1) as entries:
                yield Archive(entries, manifest)
                entries.writestr(MANIFEST, manifest.model_dump_json(indent=1))
            part.flush()
            os.fsync(part.fileno())
            Path(part.name).replace(path)
        finally:
            Path(part.name).unlink(missing_ok=True)


@contextmanager
def verified_archive(path: Path) -> Iterator[Archive]:
    """Every entry is read and checked before any is used."""
    with path.open("rb") as file:
        try:
            entries = ZipFile(file)
            manifest = _manifest_of(entries)
            _verify(entries, manifest)
        # A damaged ZIP header can pass for an unknown method, a password or an offset before the start.
        except (BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError) as fault:
            cause = str(fault).partition("\n")[0]
            raise Refusal(f"{path} is damaged, cut short or not a backup ({cause}). Use another copy.") from None
        with entries:
            yield Archive(entries, manifest)


def from_another_version(heading: Heading) -> Refusal:
    return Refusal(
        f"The archive was made by Orobie {heading.version}, and is newer than what is installed here or does not fit "
        "it. Restore it with the version that made it, or a later one."
    )


def _manifest_of(entries: ZipFile) -> Manifest:
    text = entries.read(MANIFEST)
    if (heading := Heading.model_validate_json(text)).format > FORMAT:
        raise from_another_version(heading)
    return Manifest.model_validate_json(text)


def _verify(entries: ZipFile, manifest: Manifest) -> None:
    for name in {*manifest.sha256, *map(table_entry, manifest.tables), *map(file_entry, manifest.files)}:
        with entries.open(name) as entry:
            if sha256_of(entry) != manifest.sha256[name]:
                raise ValueError(f"{name} does not match its checksum")
