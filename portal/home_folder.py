"""The folder where an installation keeps its data. This is read before Django's settings exist."""

import os
import secrets
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile


def home_folder() -> Path:
    return Path(os.environ.get("OROBIE_HOME") or "~/.orobie").expanduser().resolve()


def prepared_home() -> Path:
    home = home_folder()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def kept_secret(path: Path) -> str:
    """Drawn on first use. Linking a finished file lets two processes that start together agree on it."""
    if not path.exists():
        with NamedTemporaryFile("w", dir=path.parent) as drawn:
            drawn.write(secrets.token_urlsafe(48))
            drawn.flush()
            with suppress(FileExistsError):
                os.link(drawn.name, path)
    return path.read_text().strip()
