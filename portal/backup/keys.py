"""The secret key, without which personal codes stop working.

A key that Orobie drew and kept in the home travels in the archive, since nobody else has a copy. One that was given in
the environment stays out, and the archive holds only a fingerprint by which to know it.
"""

from pathlib import Path
from tempfile import NamedTemporaryFile

from django.conf import settings
from django.db import transaction
from django.utils.crypto import salted_hmac

from curves.codes import void_code
from curves.models import User
from portal.backup.archive import Archive

KEY_FILE = "secret-key"


def key_fingerprints() -> list[str]:
    return [_fingerprint(key) for key in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS)]


def add_kept_key(archive: Archive) -> None:
    if _is_key_kept_in_home():
        archive.add(KEY_FILE, [settings.SECRET_KEY.encode()])


def has_keys_for(archive: Archive) -> bool:
    if (adopted := _key_to_adopt(archive)) is None:
        available = key_fingerprints()
    else:
        available = [_fingerprint(key) for key in (adopted, *settings.SECRET_KEY_FALLBACKS)]
    return set(archive.manifest.key_fingerprints) <= set(available)


def adopt_key(archive: Archive) -> None:
    """Nothing depends on the key that it replaces, because the installation was empty."""
    if key := _key_to_adopt(archive):
        with NamedTemporaryFile("w", dir=settings.HOME, delete=False) as written:
            written.write(key)
        Path(written.name).replace(settings.HOME / KEY_FILE)


@transaction.atomic
def void_every_code() -> int:
    """Without their key they would seem mistyped, and lock."""
    holders = list(User.objects.filter(authorisations__code_hash__gt="").distinct())
    for person in holders:
        void_code(person)
    return len(holders)


def _key_to_adopt(archive: Archive) -> str | None:
    if KEY_FILE in archive.manifest.sha256 and _is_key_kept_in_home():
        return archive.entries.read(KEY_FILE).decode()
    return None


def _is_key_kept_in_home() -> bool:
    kept: Path = settings.HOME / KEY_FILE
    return kept.exists() and kept.read_text().strip() == settings.SECRET_KEY


def _fingerprint(key: str | bytes) -> str:
    return salted_hmac("backup", "fingerprint", key, algorithm="sha256").hexdigest()
