"""The date, the time and the UTC offset in a cell."""

import re
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache

from curves.files.dates import ORDERS, parse_date
from curves.rules.clock import HOUR_S

DAY_S = 86_400
EPOCH = date(1970, 1, 1)
SPREADSHEET_EPOCH = datetime(1899, 12, 30, tzinfo=UTC)
NAMED_OFFSETS_S = {"z": 0, "utc": 0, "gmt": 0, "cet": HOUR_S, "cest": 2 * HOUR_S}
CLOCK = re.compile(
    r"(\d\d?)(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)?\s*+(?:([ap])\.?m\.?)?\s*+"
    r"(?:(z|utc|gmt|ces?t)|(?:utc|gmt)?([-+])(\d\d?):?(\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
DATE_AND_CLOCK = re.compile(
    r"(?i:(?:from|dal?|vo[mn])\s+)?"
    r"(.{5,40}?\d)(?:[Tt_]|,?\s+(?:(?:-|ore|at)\s+)?)(\d\d?(?:[:.]\d\d|\s*[AaPp][Mm]).*)"
)
DIGITS_ONLY = re.compile(r"((?:19|20)\d{6})[Tt ]?(\d\d)(\d\d)(\d\d)?([Zz]|[-+][\d:]+)?")


def split_stamp(cell: str) -> tuple[str, str]:
    """The date and the time. Spreadsheets leave out a time of midnight, which is then empty."""
    if match := DATE_AND_CLOCK.fullmatch(cell):
        return match[1], match[2]
    if match := DIGITS_ONLY.fullmatch(cell):
        return match[1], f"{match[2]}:{match[3]}:{match[4] or '00'}{match[5] or ''}"
    return cell, ""


@lru_cache(maxsize=8192)
def day_number(text: str, order: str) -> int | None:
    try:
        return (parse_date(text, order) - EPOCH).days
    except ValueError:
        return None


def has_date(cell: str) -> bool:
    text = split_stamp(cell)[0]
    return len(text) < 60 and any(day_number(text, order) is not None for order in ORDERS)


@lru_cache(maxsize=8192)
def clock_of(text: str) -> tuple[int, int | None] | None:
    """Seconds since midnight, to the nearest minute since loggers lag a little, and the offset if there is one."""
    if not (match := CLOCK.fullmatch(text)):
        return None
    hour, minute, second = (int(part or 0) for part in match.group(1, 2, 3))
    half, zone, sign, offset_hours, offset_minutes = match.group(4, 5, 6, 7, 8)
    if minute > 59 or second > 59 or (hour, minute) > (12 if half else 24, 59 if half else 0):
        return None
    if half:
        hour = hour % 12 + 12 * (half.lower() == "p")
    offset_s = NAMED_OFFSETS_S[zone.lower()] if zone else None
    if sign:
        offset_s = int(f"{sign}1") * (int(offset_hours) * HOUR_S + int(offset_minutes or 0) * 60)
        if abs(offset_s) > 14 * HOUR_S:
            return None
    return hour * HOUR_S + (minute + (second >= 30)) * 60, offset_s


def spelled_out(cell: str) -> str:
    """A spreadsheet's day number or a Unix time as a stamp. Anything else stays as it is."""
    if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", cell):
        minutes = round(float(cell.replace(",", ".")) * 1440)
        return f"{SPREADSHEET_EPOCH + timedelta(minutes=minutes):%Y-%m-%d %H:%M}"
    if re.fullmatch(r"1\d{9}(\d{3})?", cell, re.ASCII):
        return datetime.fromtimestamp(int(cell[:10]), UTC).isoformat()
    return cell
