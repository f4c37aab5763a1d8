"""Telling a table's headings from its values, in either language."""

import re
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from curves.files.problems import place
from curves.files.sheets import Sheet
from curves.refusals import Refusal
from curves.rules.clock import WEEK_HOURS

DAY_NAMES = [
    "mon(day)?|lun(edi|edì)?",
    "tue(s|sday)?|mar(tedi|tedì)?",
    "wed(nesday)?|mer(coledi|coledì)?",
    "thu(rs|rsday)?|gio(vedi|vedì)?",
    "fri(day)?|ven(erdi|erdì)?",
    "sat(urday)?|sab(ato)?",
    "sun(day)?|dom(enica)?",
]
CLOCK = re.compile(r"(?:^|[ T])([01]?\d|2[0-4]):00(?::00)?(?: ?([ap])m)?(?: ?[-–+] ?\d\d?:00|Z)?$", re.IGNORECASE)
DATES = [r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)", r"(?P<day>\d\d?)[/.-](?P<month>\d\d?)[/.-](?P<year>\d{4})"]
TOTAL = re.compile(r"(tot(al[ei]?)?|sum|somma|Σ)\b", re.IGNORECASE)
OTHER_UNIT = re.compile(r"\b[MG]?Wh?\b", re.IGNORECASE)
NUMERIC = re.compile(r"[-−]?[\d.,' ’]+")
COUNTED_HOURS = [[str(hour) for hour in range(first, first + 24)] * days for first in (0, 1) for days in (1, 7)]


@dataclass(frozen=True)
class Cell:
    line: int
    column: int
    text: str


Rows = list[list[Cell]]


@dataclass
class Axis:
    """What the headings say of each row, or of each column."""

    days: list[int] | None = None
    hours: list[int] | None = None


@dataclass(frozen=True)
class Table:
    rows: Rows
    down: Axis
    across: Axis


def table_of(sheet: Sheet, *, whole_week: bool) -> Table:
    for line, texts in sheet.rows:
        if unit := OTHER_UNIT.search(" ".join(texts)):
            cause = _("the values must be in kWh, not %(unit)s.") % {"unit": unit[0]}
            raise Refusal(f"{place(sheet.name, line)}: {cause}")
    width = max(len(texts) for _line, texts in sheet.rows)
    rows = [
        [Cell(line, column, text) for column, text in enumerate(texts + [""] * (width - len(texts)), 1)]
        for line, texts in sheet.rows
    ]
    # Only around a whole week can a line be dropped without moving the others to the wrong hour.
    numbers = sum(bool(NUMERIC.fullmatch(cell.text)) for row in rows for cell in row)
    if numbers >= (1 if whole_week else WEEK_HOURS):
        rows = _without_margins(rows)
    rows = turned(_without_total(turned(_without_total(rows))))
    across, down = Axis(), Axis()
    while len(rows) > 1 and _take_headings(_beside_corner(rows), len(rows), across):
        rows = rows[1:]
    columns = turned(rows)
    while len(columns) > 1 and _take_headings(columns[0], len(columns), down):
        columns = columns[1:]
    return Table(turned(columns), down, across)


def turned(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def _without_margins(rows: Rows) -> Rows:
    """Titles above, notes below, and columns that are empty or hold remarks."""
    kept = [index for index, row in enumerate(rows) if not _is_prose(row)]
    return turned([column for column in turned(rows[kept[0] : kept[-1] + 1]) if not _is_prose(column)])


def _is_prose(row: list[Cell]) -> bool:
    texts = [cell.text for cell in row if cell.text]
    if any(map(NUMERIC.fullmatch, texts)):
        return False
    # A title may name a day or an hour, but headings come in numbers.
    return sum(_day(text) is not None or _hour(text) is not None for text in texts) < 7


def _without_total(rows: Rows) -> Rows:
    return rows[:-1] if len(rows) > 1 and TOTAL.match(rows[-1][0].text) else rows


def _beside_corner(rows: Rows) -> list[Cell]:
    """The first row, without the cell that heads the rows' own headings."""
    below = [row[0] for row in rows[1:]]
    return rows[0][1:] if _take_headings(below, len(rows[0]), Axis()) else rows[0]


def _take_headings(cells: list[Cell], lines: int, axis: Axis) -> bool:
    """Note in `axis` what the cells say, if all are headings. `lines` counts them with the lines parallel to them."""
    texts = [cell.text for cell in cells]
    # Bare numbers are hours only where they are one line too many to be values.
    counted = texts in COUNTED_HOURS and (lines == 8 or len(texts) == WEEK_HOURS)
    days = [day for text in texts if (day := _day(text)) is not None]
    hours = [hour for text in texts if (hour := int(text) if counted else _hour(text)) is not None]
    has_days, has_hours = len(days) == len(texts) and not axis.days, len(hours) == len(texts) and not axis.hours
    if has_days:
        dates = list(filter(None, map(_date, texts)))
        if dates and (max(dates) - min(dates)).days > 6:
            raise Refusal(_("The dates span more than a week. Keep one week, and write dates as 31/01/2026."))
        axis.days = days
    if has_hours:
        if hours and (hours[0], hours[-1]) == (1, 0):
            raise Refusal(_("The hours run from 01:00 to 00:00. Name each by its start, from 00:00 to 23:00."))
        # Hours that run to 24 are named by their end.
        axis.hours = [hour - (24 in hours) for hour in hours]
    return bool(texts) and (has_days or has_hours)


def _day(text: str) -> int | None:
    if dated := _date(text):
        return dated.weekday()
    return next((day for day, name in enumerate(DAY_NAMES) if re.match(rf"({name})\b", text, re.IGNORECASE)), None)


def _date(text: str) -> date | None:
    match = next(filter(None, (re.match(form, text) for form in DATES)), None)
    try:
        return date(int(match["year"]), int(match["month"]), int(match["day"])) if match else None
    except ValueError:
        return None


def _hour(text: str) -> int | None:
    if not (match := CLOCK.search(text)):
        return None
    return int(match[1]) % 12 + 12 * (match[2].lower() == "p") if match[2] else int(match[1])
