"""The dates of a named layout, and where a day's 96 clock quarter-hours fall in real time."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cache

from django.utils.translation import gettext as _

from curves.files.dates import ORDERS, days_by_order
from curves.refusals import Refusal
from curves.rules.clock import Period, first_quarter

SLOTS = range(96)
CHANGING_HOUR = range(8, 12)
"""02:00 to 03:00, which March skips and October repeats."""
OCTOBER_SUMMER, OCTOBER_WINTER = SLOTS[: CHANGING_HOUR.stop], SLOTS[CHANGING_HOUR.start :]

ITALIAN = re.compile(r"\d\d/\d\d/\d{4}\b|\d\d?\.\d\d?\.\d\d")
AS_A_NUMBER = re.compile(r"^(\d\d)[., ]?(\d{3})[., ]?(\d{3})(?:[.,]0+)?$")
"""20161030, once a spreadsheet has given it thousands marks or decimals."""
ISO = re.compile(r"\d{4}-")


@cache
def hours_in(day: date) -> int:
    return Period.day_of(day).hour_count


def quarter_at(day: date, slot: int, *, repeated: bool = False) -> int | None:
    """None in the hour that March skips. `repeated` chooses October's second 02:00 to 03:00."""
    hours = hours_in(day)
    if hours == 23 and slot in CHANGING_HOUR:
        return None
    after_change = slot >= (CHANGING_HOUR.start if repeated else CHANGING_HOUR.stop)
    return first_quarter(day) + slot + after_change * 4 * (hours - 24)


def days_of(cells: Iterable[str], *, typed: bool = False) -> dict[str, date]:
    """The day of each cell that is a date. Days come first unless the cells show that a spreadsheet turned them."""
    read = {cell: days_by_order(AS_A_NUMBER.sub(r"\1\2\3", cell)) for cell in set(cells)}
    day_first, month_first = ({cell: days[order] for cell, days in read.items() if order in days} for order in ORDERS)
    if len(month_first) > len(day_first):
        return month_first
    if day_first == month_first or len(day_first) > len(month_first):
        iso = {day for text, day in day_first.items() if ISO.match(text)}
        doubtful = typed and _look_turned(iso, set(day_first.values()) - iso)
    else:
        italian = all(map(ITALIAN.match, day_first))
        if _run_on(month_first.values()) and not italian:
            return month_first
        doubtful = _run_on(month_first.values()) or not (italian or _run_on(day_first.values()))
    if doubtful:
        raise Refusal(
            _("Days and months may have changed places, as in “%(text)s”. Use the file as downloaded.")
            % {"text": min(day_first)}
        )
    return day_first


def _run_on(days: Iterable[date]) -> bool:
    distinct = set(days)
    return len(distinct) > 1 and (max(distinct) - min(distinct)).days == len(distinct) - 1


def _look_turned(typed_days: set[date], text_days: set[date]) -> bool:
    """An American spreadsheet takes 01/03 for 3 January, and leaves 13/03 as text."""
    if not typed_days or any(day.day > 12 for day in typed_days):
        return False
    turned = {date(day.year, day.day, day.month) for day in typed_days}
    if turned == typed_days:
        return False
    return all(day.day > 12 for day in text_days) if text_days else _run_on(turned)
