"""Excel and OpenDocument workbooks."""

import json
import re
import subprocess
import sys

from django.utils.translation import gettext as _

from curves import wording
from curves.files import limits, workbook_cells
from curves.files.sheets import Sheet
from curves.refusals import Refusal

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
OUT_OF_ROOM = re.compile(rb"Cell limit exceeded|memory allocation|MemoryError")
TELLING_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"}


def is_workbook(data: bytes) -> bool:
    """Of a file that `archives.unpack` has left whole, as it leaves no zip but a workbook."""
    return data.startswith((b"PK\x03\x04", OLD_EXCEL_MARK))


def workbook_sheets(data: bytes, name: str) -> list[Sheet]:
    """Every sheet that is not empty."""
    bounds = (limits.MAX_WORKBOOK_CELLS, limits.MAX_WORKBOOK_MEMORY_BYTES)
    # -P keeps this folder's xml.py from hiding Python's own.
    command = [sys.executable, "-P", workbook_cells.__file__, *map(str, bounds)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=limits.MAX_WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise _too_large(name) from None
    if done.returncode == workbook_cells.TOO_LARGE or OUT_OF_ROOM.search(done.stderr):
        raise _too_large(name)
    if done.returncode == workbook_cells.LOCKED:
        raise Refusal(_("%(file)s is protected by a password. Save it without one.") % {"file": name})
    if done.returncode:
        cause = _("%(file)s is not a workbook that can be read. Download it again, or save it as CSV.")
        raise Refusal(cause % {"file": name})
    return [
        Sheet(f"{name} [{title}]", [(line, cells) for line, cells in rows], is_workbook=True)
        for title, rows in json.loads(done.stdout)
        if rows
    ]


def _too_large(name: str) -> limits.OverLimit:
    cause = _("%(file)s spans more than %(limit)s cells. Delete stray cells far from the table, or save it as CSV.")
    return limits.OverLimit(cause % {"file": name, "limit": wording.number(limits.MAX_WORKBOOK_CELLS)})
