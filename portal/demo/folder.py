"""The demo's own folder, and the notes that mark it as such."""

import shutil
from datetime import date
from pathlib import Path

from django.conf import settings
from pydantic import BaseModel, ValidationError

from curves.refusals import Refusal

NOTES = "demo.json"
UNFINISHED_NOTES = "demo.json.part"
# Reading the settings makes the key, before any command starts.
NOT_DATA = {"secret-key", UNFINISHED_NOTES}


class Notes(BaseModel):
    first_run_date: date
    password: str
    codes: dict[str, str] = {}
    """Personal codes by e-mail. The database has only their hashes."""


def check_is_ours() -> None:
    """Before anything opens the database."""
    home: Path = settings.HOME
    if not settings.IS_DEMO or Path(str(settings.DATABASES["default"]["NAME"])).parent != home:
        raise Refusal("The demo runs only in a folder of its own, apart from real data. Start it with `orobie demo`.")
    if read_notes() is None and any(path.name not in NOT_DATA for path in home.iterdir()):
        raise Refusal(f"{home} holds data that is not the demo's. Move it away, or set OROBIE_HOME to another folder.")


def read_notes() -> Notes | None:
    try:
        return Notes.model_validate_json((settings.HOME / NOTES).read_bytes())
    except (FileNotFoundError, ValidationError):
        return None


def write_notes(notes: Notes) -> None:
    path = settings.HOME / UNFINISHED_NOTES
    path.touch(mode=0o600)
    path.write_text(notes.model_dump_json(indent=2))
    path.replace(settings.HOME / NOTES)


def clear() -> None:
    """The notes stay, so that the folder is still known as the demo's if this is interrupted."""
    database = Path(str(settings.DATABASES["default"]["NAME"]))
    for path in sorted(settings.HOME.glob(f"{database.name}*")):
        path.unlink()
    for made in (settings.MEDIA_ROOT, settings.HOME / "mail"):
        shutil.rmtree(made, ignore_errors=True)
