from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from django.utils.translation import gettext as _

from curves.files.limits import check_size
from curves.refusals import Refusal


def bytes_of(path: Path) -> bytes:
    with opened(path) as file:
        return file.read()


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """A file to read, unless it is over the limit."""
    try:
        check_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            yield file
    except OSError as fault:
        cause = _("Cannot read %(file)s: %(cause)s. Check its name and permissions.")
        raise Refusal(cause % {"file": path, "cause": fault.strerror}) from None
