"""The tables of book.toml, each knowing its lines, which the TOML parser does not keep."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from curves.files.disk import bytes_of
from curves.files.problems import place
from curves.files.text import decode
from curves.refusals import Refusal

# Turning 1e-999999999 into an integer would take minutes.
MAX_EXPONENT = 400
_HEADER = re.compile(r"\s*\[\[?\s*(\w+)\s*\]")


@dataclass(frozen=True)
class Entry:
    kind: str
    values: dict[str, Any]
    lines: list[tuple[int, str]]

    @property
    def identity(self) -> tuple[str, ...]:
        keys = (str(self.values.get(key)) for key in ("code", "point", "points", "start"))
        return self.kind, str(self.values.get("email")).lower(), *keys

    def line_of(self, key: str = "") -> int | None:
        """That of the key, else that of the table's header."""
        assignment = re.compile(rf"\s*{re.escape(key)}\s*=")
        found = (number for number, text in self.lines if assignment.match(text))
        return next(found, self.lines[0][0] if self.lines else None)


def read_entries(path: Path) -> list[Entry]:
    text = decode(bytes_of(path))
    try:
        document = tomllib.loads(text, parse_float=_decimal)
    except tomllib.TOMLDecodeError as fault:
        raise Refusal(f"This is not valid TOML: {fault}.") from None
    except (ValueError, ArithmeticError, RecursionError):
        raise Refusal("It has a number with too many digits, or brackets nested too deep. Correct it.") from None
    entries = list(_entries(document, text))
    for entry in entries:
        for key, value in entry.values.items():
            if _holds_nul(value):
                cause = f"{key} holds a NUL character, which cannot be stored. Remove the \\u0000."
                raise Refusal(f"{place(path.name, entry.line_of(key))}: {cause}")
    return entries


def _decimal(text: str) -> Decimal:
    if abs((number := Decimal(text)).adjusted()) > MAX_EXPONENT:
        raise ValueError(text)
    return number


def _holds_nul(value: object) -> bool:
    if isinstance(value, dict | list):
        return any(map(_holds_nul, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str) and "\0" in value


def _entries(document: dict[str, Any], text: str) -> Iterator[Entry]:
    blocks: dict[str, list[list[tuple[int, str]]]] = {}
    block: list[tuple[int, str]] = []
    for number, line in enumerate(text.split("\n"), start=1):
        if header := _HEADER.match(line):
            blocks.setdefault(header[1], []).append(block := [])
        block.append((number, line))
    for kind, tables in document.items():
        lines = iter(blocks.get(kind, []))
        for table in tables if isinstance(tables, list) else [tables]:
            if not isinstance(table, dict):
                raise Refusal(f"{kind} stands outside any table. Put it under a header such as [[member]].")
            yield Entry(kind, table, next(lines, []))
