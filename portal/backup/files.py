"""The stored files that rows refer to, read and written through Django's storage."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager

from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import FileField, Model

from curves.refusals import Refusal
from portal.backup.archive import Archive, file_entry, sha256_of


def add_files(archive: Archive, models: Iterable[type[Model]]) -> None:
    for name in dict.fromkeys(_names_in(models)):
        if file_entry(name) in archive.manifest.sha256:
            continue
        try:
            stored = default_storage.open(name)
        except FileNotFoundError:
            archive.manifest.missing_files.append(name)
            continue
        with stored:
            archive.add(file_entry(name), stored.chunks())
        archive.manifest.files.append(name)


@contextmanager
def files_restored(archive: Archive) -> Iterator[None]:
    """If the block fails, they go again. One that is there already, as in a move between databases, is left alone."""
    with ExitStack() as undo:
        for name in archive.manifest.files:
            if default_storage.exists(name):
                _require_same(name, archive.manifest.sha256[file_entry(name)])
                continue
            undo.callback(default_storage.delete, name)
            with archive.entries.open(file_entry(name)) as entry:
                content = File(entry)
                content.size = archive.entries.getinfo(file_entry(name)).file_size
                default_storage.save(name, content)
        yield
        undo.pop_all()


def _names_in(models: Iterable[type[Model]]) -> Iterator[str]:
    for model in models:
        for field in model._meta.local_fields:
            if isinstance(field, FileField):
                yield from filter(None, model._base_manager.order_by().values_list(field.name, flat=True).iterator())


def _require_same(name: str, sha256: str) -> None:
    with default_storage.open(name) as stored:
        found = sha256_of(stored)
    if found != sha256:
        raise Refusal(f"The file store holds a different {name}. Move that file away, or restore to an empty store.")
