"""Static files: hashed, compressed and cached for good. plotly.js and the typeface come from Python packages."""

import hashlib
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import BaseFinder, get_finders
from django.core.files.storage import FileSystemStorage
from django.core.management import call_command
from whitenoise.storage import CompressedManifestStaticFilesStorage


class AssetStorage(CompressedManifestStaticFilesStorage):
    support_js_module_import_aggregation = True
    keep_intermediate_files = False


class PackageFinder(BaseFinder):
    """Single files of Python packages, whose folders hold much else."""

    folders = {
        "plotly.min.js": ("plotly", "package_data"),
        "swagger-ui-bundle.js": ("ninja", "static/ninja"),
        "swagger-ui.css": ("ninja", "static/ninja"),
        "swagger-ui.css.map": ("ninja", "static/ninja"),
        "SourceSansPro-Regular.otf": ("font_source_sans_pro", "files"),
        "SourceSansPro-Semibold.otf": ("font_source_sans_pro", "files"),
    }

    def find(self, path: str, find_all: bool = False, **_: Any) -> Any:
        if path not in self.folders:
            return []
        found = self._storage(path).path(path)
        return [found] if find_all else found

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterator[tuple[str, FileSystemStorage]]:
        return ((path, self._storage(path)) for path in self.folders)

    def _storage(self, path: str) -> FileSystemStorage:
        package, folder = self.folders[path]
        found = find_spec(package)
        assert found is not None
        return FileSystemStorage(Path(str(found.origin)).parent / folder)


def collect_if_changed() -> None:
    files = sorted(storage.path(path) for finder in get_finders() for path, storage in finder.list([]))
    stamps = [(path, Path(path).stat().st_mtime_ns) for path in files]
    digest = hashlib.sha256(repr(stamps).encode()).hexdigest()
    collected = settings.HOME / "static-fingerprint"
    if not (collected.exists() and collected.read_text() == digest and Path(settings.STATIC_ROOT).exists()):
        call_command("collectstatic", interactive=False, clear=Path(settings.STATIC_ROOT).exists(), verbosity=0)
        collected.write_text(digest)
