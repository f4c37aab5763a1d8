"""Writing and reading documents' files, through Django's storage API alone."""

import logging
from contextlib import suppress
from pathlib import PurePath
from secrets import token_hex

from django.core.files.base import ContentFile
from django.db.models.fields.files import FieldFile
from django.utils.translation import gettext as _

from curves.refusals import Refusal

logger = logging.getLogger(__name__)


class NotStored(Refusal):
    """The file store is full or failing."""


def write(file: FieldFile, filename: str, content: bytes) -> None:
    """Store all of it or nothing, and give `file` its name. Saving the model is left to the caller."""
    path = PurePath(filename)
    # A name of its own, so that cleaning up never removes a rival's file, even in a store that overwrites.
    name = file.field.generate_filename(file.instance, f"{path.stem}_{token_hex(4)}{path.suffix}")
    try:
        file.name = file.storage.save(name, ContentFile(content), max_length=file.field.max_length)
    except Exception as fault:  # Each backend has errors of its own.
        logger.exception("Could not store %s", name)
        with suppress(Exception):
            file.storage.delete(name)
        cause = _("%(name)s could not be stored (%(fault)s). Check that the file store is reachable and has room.")
        raise NotStored(
            cause % {"name": filename, "fault": getattr(fault, "strerror", None) or type(fault).__name__}
        ) from fault


def read(file: FieldFile) -> bytes | None:
    """None if the store has lost it. Its record stays, so that restoring a backup mends it."""
    try:
        with file.open("rb"):
            content: bytes = file.read()
    except OSError:
        logger.exception("Could not read %s. Restore it from a backup", file.name)
        return None
    return content
