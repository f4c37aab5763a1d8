"""From a pasted or uploaded table to hours of the week."""

from dataclasses import dataclass

from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from curves.files.problems import Problems
from curves.files.read import sheets_of
from curves.files.sheets import Sheet
from curves.refusals import Refusal
from curves.rules.clock import WEEK_HOURS
from portal.ui.pasted_curve.headings import Axis, Cell, Table, table_of, turned
from portal.ui.pasted_curve.values import read_values

MOST_CELLS = 5000


@dataclass(frozen=True)
class Area:
    days: range
    hours: range


@dataclass(frozen=True)
class Transfer:
    values_wh: dict[int, int]
    """By hour of the week."""
    layout: list[str]
    """How the table was laid on the grid, if not as it stood."""
    assumptions: list[str]


def read_upload(data: bytes, name: str) -> Transfer:
    """The one sheet of the file that holds a whole week."""
    weeks, refusals = {}, []
    for sheet in sheets_of(data, name):
        try:
            weeks[sheet.name] = read_sheet(sheet)
        except Refusal as refusal:
            refusals.append(refusal)
    if not weeks:
        raise Refusal(*(cause for refusal in refusals[:3] for cause in refusal.causes))
    if len(weeks) > 1:
        raise Refusal(_("Several sheets hold a week: %(sheets)s. Keep only one.") % {"sheets": ", ".join(weeks)})
    [(sheet_name, week)] = weeks.items()
    if refusals:
        week.assumptions.append(_("Only %(sheet)s was read.") % {"sheet": sheet_name})
    return week


def pasted_sheet(text: str) -> Sheet:
    """A comma never parts cells here, and an empty line is an empty cell."""
    separator = ";" if ";" in text and "\t" not in text else "\t"
    lines = enumerate(text.rstrip("\r\n").splitlines() or [""], 1)
    rows = [(line, [" ".join(cell.split()) for cell in cells.rstrip(";").split(separator)]) for line, cells in lines]
    return Sheet(_("Pasted text"), rows)


def read_sheet(sheet: Sheet, selection: Area | None = None) -> Transfer:
    """Without a selection to put it in, the table must be a whole week."""
    height, width = len(sheet.rows), max(len(cells) for _line, cells in sheet.rows)
    if height * width > MOST_CELLS:
        raise _not_a_week(sheet, height, width)
    table = table_of(sheet, whole_week=selection is None)
    cells = [cell for row in table.rows for cell in row]
    causes = []
    try:
        placed, layout = _place(sheet, table, selection)
    except Refusal as refusal:
        causes += refusal.causes
    try:
        values_wh, assumptions = read_values(sheet, cells)
    except Refusal as refusal:
        causes += refusal.causes
    if causes:
        raise Refusal(*causes)
    return Transfer({slot: values_wh[cell] for slot, cell in sorted(placed.items())}, layout, assumptions)


def _place(sheet: Sheet, table: Table, selection: Area | None) -> tuple[dict[int, Cell], list[str]]:
    rows, down, across = table.rows, table.down, table.across
    height, width = len(rows), len(rows[0])
    if selection is None and height * width != WEEK_HOURS:
        raise _not_a_week(sheet, height, width)
    layout = []
    if width > 7 or across.hours or (down.days and not down.hours and height <= 7):
        rows, down, across, height, width = turned(rows), across, down, width, height
        layout.append(_("The table was turned, to put hours in rows."))
    if selection and (down != Axis() or across != Axis()):
        layout.append(_("Values went where their headings say."))
    if (height, width) == (WEEK_HOURS, 1):
        down = Axis(down.days or [row // 24 for row in range(height)], down.hours or [*range(24)] * 7)
    elif width > 7 or (height > 24 and not down.days) or (down.days and width > 1):
        raise _not_a_week(sheet, len(table.rows), len(table.rows[0]))
    area = selection or Area(range(7), range(24))
    hours = down.hours or _stretch(height, area.hours, 24, repeats=not down.days)
    days = across.days or _stretch(width, area.days, 7, repeats=not down.days)
    placed: dict[int, Cell] = {}
    problems = Problems()
    for row, hour in enumerate(hours):
        for column, day in enumerate([down.days[row]] if down.days else days):
            cell = rows[row % height][column % width]
            if hour < 0 or 24 * day + hour in placed:
                cause = _("%(hour)s appears twice. Check the headings.") % {
                    "hour": f"{WEEKDAYS[day]} {hour % 24:02}:00"
                }
                problems.add(sheet.name, cell.line, cause, cell.column)
            placed[24 * day + hour] = cell
    problems.refuse_if_any()
    return placed, layout


def _stretch(count: int, selected: range, most: int, *, repeats: bool) -> list[int]:
    """Where `count` rows or columns go. As in a spreadsheet, they repeat over a selection that they divide."""
    start = 0 if count == most else selected.start
    if start + count > most:
        raise Refusal(_("The pasted values run past the edge of the grid. Start from an earlier hour or day."))
    return list(selected if repeats and len(selected) % count == 0 else range(start, start + count))


def _not_a_week(sheet: Sheet, rows: int, columns: int) -> Refusal:
    cause = _(
        "%(table)s: a week is 24 rows of 7 values, 7 rows of 24, or 168 rows of one. "
        "Rows found: %(rows)s. Columns found: %(columns)s."
    )
    return Refusal(cause % {"table": sheet.name, "rows": rows, "columns": columns})
