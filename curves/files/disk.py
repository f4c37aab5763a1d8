from pathlib import Path

from django.utils.translation import gettext as _

from curves.files.limits import check_size
from curves.refusals import Refusal


def bytes_of(path: Path) -> bytes:
    """A file's content, unless it is over the limit."""
    try:
        check_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except OSError as fault:
        cause = _("Cannot read %(file)s: %(cause)s. Check its name and permissions.")
        raise Refusal(cause % {"file": path, "cause": fault.strerror}) from None
