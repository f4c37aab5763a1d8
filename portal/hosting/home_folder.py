"""The folder where an installation keeps its data. This is read before Django's settings exist."""

import os
import secrets
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile

from portal.hosting.environment import Misconfigured


def home_folder() -> Path:
    return Path(os.environ.get("OROBIE_HOME") or "~/.orobie").expanduser().resolve()


def prepared_home() -> Path:
    home = home_folder()
    with suppress(OSError):
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not (os.access(home, os.R_OK | os.X_OK) and home.is_dir()):
        raise Misconfigured(f"OROBIE_HOME: {home} is not a folder that this user can make or open. Name another.")
    return home


def kept_secret(path: Path) -> str:
    """Drawn on first use. Linking a finished file lets two processes that start together agree on it."""
    try:
        if not path.exists():
            with NamedTemporaryFile("w", dir=path.parent) as drawn, suppress(FileExistsError):
                drawn.write(secrets.token_urlsafe(48))
                drawn.flush()
                os.link(drawn.name, path)
        return path.read_text().strip()
    except OSError as fault:
        raise Misconfigured(f"OROBIE_HOME: cannot keep a key in {path}: {fault.strerror}. Check its owner.") from None
