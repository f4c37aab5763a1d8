"""A start and an end in one cell."""

import re
from functools import lru_cache

from curves.files.plain.stamps import DAY_S, clock_of, has_date, split_stamp
from curves.rules.clock import HOUR_S

LONGEST = 120
BETWEEN = re.compile(r"\s*(?:->|[-/~\u2013\u2014\u2192]|\.\.+)\s*|\s+(?:to|until|a|al|alle|bis)\s+", re.IGNORECASE)
NOISE = re.compile(r"^(?:from|da|dal|dalle|vo[mn])\s+|\s*\(CET/CEST\)|\s+Uhr\b|[()]", re.IGNORECASE)
# 2026-01-31T08:00-09:00 is one time with its offset.
WITH_OFFSET = re.compile(r"\S+\d[Tt][\d:.]+-\d\d:?\d\d")


@lru_cache(maxsize=1024)
def range_of(cell: str) -> tuple[str, str] | None:
    """The start and the end. Each has a time, and the end has a date only if the start has."""
    if len(cell) > LONGEST or WITH_OFFSET.fullmatch(cell):
        return None
    text = NOISE.sub("", cell)
    # A hyphen also parts a date, and leads an offset. One between spaces does neither.
    for between in sorted(BETWEEN.finditer(text), key=lambda match: " " not in match[0]):
        start, end = text[: between.start()], text[between.end() :]
        if (_is_stamp(start) and (_is_stamp(end) or clock_of(end))) or (clock_of(start) and clock_of(end)):
            return start, end
    return None


def is_range(cell: str) -> bool:
    """With fewer than two dates, only a length of an hour at most tells an end from an offset."""
    if not (parts := range_of(cell)):
        return False
    if _is_stamp(parts[1]):
        return True
    start, end = clock_of(split_stamp(parts[0])[1] or parts[0]), clock_of(parts[1])
    return bool(start and end and 0 < (end[0] - start[0]) % DAY_S <= HOUR_S)


def _is_stamp(text: str) -> bool:
    return bool(clock_of(split_stamp(text)[1])) and has_date(text)
