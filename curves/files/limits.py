"""How much a file may hold. Real use peaks at a 200 MB table of 3.5 million readings."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from curves import wording
from curves.refusals import Refusal

MB = 1_000_000
MAX_FILE_BYTES = 500 * MB
MAX_XML_BYTES = 200 * MB
MAX_UNPACKED_BYTES = 1000 * MB
MAX_MEMBERS = 20_000
MAX_NESTING = 4
MAX_ROWS = 10_000_000
MAX_CELLS = 100_000_000
MAX_WORKBOOK_CELLS = 20_000_000
MAX_WORKBOOK_MEMORY_BYTES = 3000 * MB
MAX_WORKBOOK_SECONDS = 180


class OverLimit(Refusal):
    """Nothing more of the file is read."""


def check_size(name: str, size_bytes: int, most_bytes: int | None = None) -> None:
    if size_bytes > (limit := most_bytes or MAX_FILE_BYTES):
        cause = _("%(file)s is larger than the limit of %(limit)s MB. Split it into smaller files.")
        raise OverLimit(cause % {"file": name, "limit": wording.number(limit // MB)})


def check_table(name: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS:
        cause = _("%(file)s has more than %(limit)s rows. Split it into smaller files.")
        raise OverLimit(cause % {"file": name, "limit": wording.number(MAX_ROWS)})
    if cells > MAX_CELLS:
        cause = _("%(file)s has more than %(limit)s cells. Split it into smaller files.")
        raise OverLimit(cause % {"file": name, "limit": wording.number(MAX_CELLS)})


def check_nesting(name: str, depth: int) -> None:
    if depth > MAX_NESTING:
        cause = _("%(file)s: zips are nested more than %(limit)s deep. Unpack them first.")
        raise OverLimit(cause % {"file": name, "limit": MAX_NESTING})


@dataclass
class Unpacked:
    """What a zip and all the zips within it have come to so far."""

    name: str
    size_bytes: int = 0
    members: int = 0

    def add(self, size_bytes: int, members: int) -> None:
        self.size_bytes += size_bytes
        self.members += members
        if self.size_bytes > MAX_UNPACKED_BYTES:
            cause = _("%(file)s unpacks to more than %(limit)s MB. Split it into smaller files.")
            raise OverLimit(cause % {"file": self.name, "limit": wording.number(MAX_UNPACKED_BYTES // MB)})
        if self.members > MAX_MEMBERS:
            cause = _("%(file)s holds more than %(limit)s files. Split it into smaller zips.")
            raise OverLimit(cause % {"file": self.name, "limit": wording.number(MAX_MEMBERS)})
