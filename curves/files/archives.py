"""Zips, and zips of zips. Nothing is written to disk."""

import io
import zlib
from collections.abc import Iterator
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from django.utils.translation import gettext as _

from curves.files import limits
from curves.files.workbooks import TELLING_MEMBERS
from curves.refusals import Refusal

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
ENCRYPTED = 0x1
LITTER = ("__macosx", "thumbs.db", "desktop.ini", ".ds_store", "._", ".~lock", "~$")
DAMAGE = (BadZipFile, zlib.error, EOFError, ValueError, OverflowError, NotImplementedError)


def unpack(data: bytes, name: str) -> Iterator[tuple[bytes, str]]:
    """Each file within a zip, in order of name. Any other file, a workbook too, comes back as it is."""
    return _unpack(data, name, limits.Unpacked(name), depth=1)


def _unpack(data: bytes, name: str, unpacked: limits.Unpacked, depth: int) -> Iterator[tuple[bytes, str]]:
    limits.check_size(name, len(data))
    if not data.startswith(ZIP_MARKS):
        yield data, name
        return
    try:
        archive = ZipFile(io.BytesIO(data))
    except DAMAGE:
        raise _damaged(name) from None
    members = archive.infolist()
    unpacked.add(sum(member.file_size for member in members), len(members))
    if TELLING_MEMBERS.intersection(archive.namelist()):
        yield data, name
        return
    limits.check_nesting(name, depth)
    for member in sorted(filter(_matters, members), key=lambda member: member.filename):
        inner_name = f"{name}/{''.join(filter(str.isprintable, member.filename))}"
        yield from _unpack(_extract(archive, member, inner_name), inner_name, unpacked, depth + 1)


def _matters(member: ZipInfo) -> bool:
    parts = member.filename.lower().replace("\\", "/").split("/")
    is_folder = not parts[-1] and not member.file_size
    return not is_folder and not any(part.startswith(LITTER) for part in parts)


def _extract(archive: ZipFile, member: ZipInfo, name: str) -> bytes:
    limits.check_size(name, member.file_size)
    if member.flag_bits & ENCRYPTED:
        raise Refusal(_("%(file)s is protected by a password. Save it without one.") % {"file": name})
    # Python unpacks the other methods without a bound, whatever size the zip declares.
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise Refusal(_("%(file)s is compressed in an unusual way. Unpack it first.") % {"file": name})
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except DAMAGE:
        raise _damaged(name) from None


def _damaged(name: str) -> Refusal:
    return Refusal(_("%(file)s is damaged or cut short. Download it again.") % {"file": name})
