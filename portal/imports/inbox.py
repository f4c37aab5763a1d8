"""The folder into which the distributor drops files."""

import re
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.utils.text import get_valid_filename
from django.utils.translation import gettext as _

from curves.files.contents import Ambiguous
from curves.files.disk import bytes_of
from curves.models import Import, SupplyPoint
from curves.refusals import Refusal
from portal.imports.batches import accept, earlier_import, keep_original, new_import
from portal.imports.interpret import PointNeeded, interpret
from portal.imports.points import points_named
from portal.imports.preview import preview

SET_ASIDE = "set-aside"
# A file is taken once it has stopped growing.
QUIET = timedelta(seconds=30)
UNFINISHED = (".part", ".partial", ".filepart", ".tmp", ".crdownload")


def waiting_files(now: datetime) -> list[Path]:
    """Oldest first, so that a correction follows what it corrects."""
    inbox: Path = settings.INBOX
    inbox.mkdir(parents=True, exist_ok=True)
    written = {path: path.stat().st_mtime for path in inbox.rglob("*") if _is_delivery(path.relative_to(inbox))}
    return sorted(
        (path for path in written if written[path] <= (now - QUIET).timestamp()), key=lambda path: (written[path], path)
    )


def take(path: Path, now: datetime) -> Import | None:
    """Return the import to carry out, or set the file aside with a note. The file goes only once it is kept."""
    try:
        data = bytes_of(path)
    except Refusal as refusal:
        _set_aside(path, refusal.causes, now)
        return None
    batch = new_import(data, path.name, Import.Channel.INBOX, now, point=_point_named_by(path))
    if earlier_import(batch):
        path.unlink(missing_ok=True)
        return None
    try:
        seen = preview(interpret(batch, data, now))
        batch.notes = [*seen.doubts, *seen.flags]
    except Refusal as refusal:
        batch.notes = refusal.causes
        batch.state = Import.State.WAITING if isinstance(refusal, Ambiguous | PointNeeded) else Import.State.REFUSED
    keep_original(batch, data)
    if batch.notes:
        _set_aside(path, [*batch.notes, _("It is listed in the admin, under Imports.")], now)
        return None
    accept(batch, seen, now)
    path.unlink(missing_ok=True)
    return batch


def _is_delivery(relative: Path) -> bool:
    hidden = any(part.startswith((".", "~$")) for part in relative.parts)
    if hidden or relative.parts[0] == SET_ASIDE or relative.suffix.lower() in UNFINISHED:
        return False
    path: Path = settings.INBOX / relative
    return path.is_file() and not path.is_symlink()


def _point_named_by(path: Path) -> SupplyPoint | None:
    """The one point whose code is in the file's name or folder."""
    words = re.findall(r"[A-Z0-9]+", path.relative_to(settings.INBOX).as_posix().upper())
    named = list(set(points_named(words).values()))
    return named[0] if len(named) == 1 else None


def _set_aside(path: Path, causes: list[str], now: datetime) -> None:
    folder: Path = settings.INBOX / SET_ASIDE
    folder.mkdir(exist_ok=True)
    name = get_valid_filename(f"{now:%Y%m%d-%H%M%S.%f}-{path.name[-100:]}")
    (folder / f"{name}.why.txt").write_text("\n".join([*causes, ""]), "utf-8", "replace")
    path.rename(folder / name)
