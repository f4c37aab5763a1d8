"""Numbers as people write them, with either decimal mark and with or without thousands marks."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

Mark = Literal[",", "."]

# Spaces of three widths, and the Swiss apostrophe, straight and curly.
GROUPING = " \u00a0\u202f\u2009'\u2019"


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{thousands}{GROUPING}])\d{{3}}(?:(?P=group)\d{{3}}){{0,5}}"
    unsigned = rf"(?:{grouped}|\d{{1,20}})(?:[{decimal}]\d{{0,30}})?|[{decimal}]\d{{1,30}}"
    return re.compile(rf"[-+\u2212]?(?:{unsigned})(?:[eE][-+]?0?\d{{1,2}})?", re.ASCII)


SPELLINGS = {",": _spelling(",", "."), ".": _spelling(".", ",")}
EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")


def is_number(text: str) -> bool:
    return any(spelling.fullmatch(text) for spelling in SPELLINGS.values())


def doubtful_mark(text: str) -> str | None:
    """The mark in a number such as 1.234, which may part decimals or thousands."""
    return match[1] if (match := EITHER_WAY.fullmatch(text)) else None


def parse_number(text: str, decimal_mark: str) -> Decimal:
    """Thousands marks must part groups of three digits, so that a number with the other decimal mark is an error."""
    text = text.strip()
    if not (match := SPELLINGS[decimal_mark].fullmatch(text)):
        raise ValueError(text)
    if match["group"]:
        text = text.replace(match["group"], "")
    return Decimal(text.replace(decimal_mark, ".").replace("\N{MINUS SIGN}", "-"))


def decimal_mark_of(cells: Iterable[str]) -> Mark | None:
    """The mark shown by most of the cells that can be read in one way only. 12 and 1.234 show none."""
    commas = points = 0
    distinct = set(cells)
    may_show_comma = any("," in cell or cell.count(".") > 1 for cell in distinct)
    for cell in distinct:
        if points and not may_show_comma:
            break
        if "," in cell or "." in cell:
            with_comma, with_point = (bool(SPELLINGS[mark].fullmatch(cell.strip())) for mark in ",.")
            commas += with_comma and not with_point
            points += with_point and not with_comma
    if not commas and not points:
        return None
    return "," if commas > points else "."
