"""Static files: hashed, compressed and cached for good. plotly.js comes from its Python package."""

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


class PlotlyFinder(BaseFinder):
    """Only the one script: the package's data folder also holds sample data sets."""

    script = "plotly.min.js"

    def __init__(self) -> None:
        package = find_spec("plotly")
        assert package is not None
        self.storage = FileSystemStorage(Path(str(package.origin)).parent / "package_data")

    def find(self, path: str, find_all: bool = False, **_: Any) -> Any:
        if path != self.script:
            return []
        return [self.storage.path(path)] if find_all else self.storage.path(path)

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterator[tuple[str, FileSystemStorage]]:
        yield self.script, self.storage


def collect_if_changed() -> None:
    files = sorted(storage.path(path) for finder in get_finders() for path, storage in finder.list([]))
    stamps = [(path, Path(path).stat().st_mtime_ns) for path in files]
    digest = hashlib.sha256(repr(stamps).encode()).hexdigest()
    collected = settings.HOME / "static-fingerprint"
    if not (collected.exists() and collected.read_text() == digest and Path(settings.STATIC_ROOT).exists()):
        call_command("collectstatic", interactive=False, clear=Path(settings.STATIC_ROOT).exists(), verbosity=0)
        collected.write_text(digest)
