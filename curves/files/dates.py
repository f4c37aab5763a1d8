"""Dates as people and spreadsheets write them, in Italian or English."""

import re
from contextlib import suppress
from datetime import date

MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
)
MONTHS = {
    name[:length]: number
    for names in MONTH_NAMES
    for number, name in enumerate(names.split(), start=1)
    for length in (3, 4, None)
}
# "mar" is March as well as martedì, so it is a weekday only before a whole date.
WEEKDAY = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|marted|mer|gio|ven|sab|dom)[^\W\d]*|mar(?=\W+\w+\W+\w+\W+\w))[.,\s]+"
)
MIDNIGHT = re.compile(r"(?:t|,?\s+)(?:0?0[:.]00(?:[:.]00(?:\.0+)?)?|12:00(?::00)?\s*am)$")
PART = r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th|°|º)?"
PARTS = re.compile(rf"{PART}[-/.,\s]+{PART}[-/.,\s]+{PART}\.?")
COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)|(\d\d?)([a-z]{3})(\d\d|\d{4})")
ORDERS = ("dmy", "mdy")
YEARS = range(1970, 2100)


def parse_date(text: str, order: str = "dmy") -> date:
    """`order`, "dmy" or "mdy", matters only where the year comes last and the month is a number."""
    # Searching a long run of spaces would take the square of its length.
    bare = MIDNIGHT.sub("", " ".join(text.lower().split()))
    if weekday := WEEKDAY.match(bare):
        bare = bare[weekday.end() :]
    if not (match := PARTS.fullmatch(bare) or COMPACT.fullmatch(bare)):
        raise ValueError(text)
    first, second, third = filter(None, match.groups())
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif first in MONTHS or (order == "mdy" and second not in MONTHS):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    number = int(year) + (2000 if len(year) == 2 else 0)
    if number not in YEARS:
        raise ValueError(text)
    return date(number, MONTHS.get(month) or int(month), int(day))


def days_by_order(text: str) -> dict[str, date]:
    """The day that the text would be in each order that makes it a date."""
    days = {}
    for order in ORDERS:
        with suppress(ValueError):
            days[order] = parse_date(text, order)
    return days
