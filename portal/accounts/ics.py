"""Writing iCalendar text (RFC 5545)."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime

LINE_OCTETS = 75


def text(value: str) -> str:
    escaped = re.sub(r"([\\;,])", r"\\\1", value)
    return re.sub(r"[\x00-\x08\x0a-\x1f\x7f]", "", "\\n".join(escaped.splitlines()))


def instant(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y%m%dT%H%M%SZ")


def document(lines: Iterable[str]) -> str:
    return "".join(f"{_folded(line)}\r\n" for line in lines)


def _folded(line: str) -> str:
    """The limit counts octets, and a character is never split."""
    parts = [b""]
    for character in map(str.encode, line):
        if len(parts[-1]) + len(character) > LINE_OCTETS:
            parts.append(b" ")
        parts[-1] += character
    return b"\r\n".join(parts).decode()
