"""Energy as spreadsheets write it. Unlike a typed value, a table can show which of its marks is the decimal one."""

import re
from decimal import ROUND_HALF_UP, Decimal

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from curves.files.problems import Problems
from curves.files.sheets import Sheet
from curves.rules.units import to_wh
from portal.ui.pasted_curve.headings import Cell
from portal.ui.pasted_curve.typed import OTHER_MARK, write_kwh

TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
ONE_WH = Decimal("0.001")


def read_values(sheet: Sheet, cells: list[Cell]) -> tuple[dict[Cell, int], list[str]]:
    """Each cell in Wh, and a note of whatever had to be assumed."""
    own_mark = str(get_format("DECIMAL_SEPARATOR"))
    readings = {cell: {mark: kwh for mark in ".," if (kwh := _kwh(cell.text, mark)) is not None} for cell in cells}
    shown = {mark for ways in readings.values() if len(ways) == 1 for mark in ways}
    if sheet.is_workbook:
        shown.add(".")
    mark = min(shown, default="." if sheet.is_comma_separated else own_mark)
    problems, notes, values_wh = Problems(), {}, {}
    for cell, ways in readings.items():
        quoted = {"value": cell.text[:20]}
        if not cell.text:
            problems.add(sheet.name, cell.line, _("Type a value, 0 if nothing is drawn."), cell.column)
        elif not ways:
            problems.add(
                sheet.name, cell.line, _("“%(value)s” is not a number of kWh, 0 or more.") % quoted, cell.column
            )
        elif len(shown) > 1 and TWO_WAYS.fullmatch(cell.text):
            cause = _("“%(value)s” could be read two ways. Leave out thousands marks.") % quoted
            problems.add(sheet.name, cell.line, cause, cell.column)
        else:
            kwh = ways[mark] if mark in ways else ways[OTHER_MARK[mark]]
            values_wh[cell] = to_wh(kwh.quantize(ONE_WH, ROUND_HALF_UP))
            if kwh % ONE_WH:
                notes["rounded"] = _("Values were rounded to three decimals.")
            if not shown and TWO_WAYS.fullmatch(cell.text):
                note = _("“%(value)s” could be read two ways, and was taken as %(energy)s kWh.")
                notes.setdefault("mark", note % (quoted | {"energy": write_kwh(values_wh[cell], own_mark)}))
    problems.refuse_if_any()
    return values_wh, list(notes.values())


def _kwh(text: str, decimal_mark: str) -> Decimal | None:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{OTHER_MARK[decimal_mark]} '’][0-9]{{3}}){{1,2}}"
    match = re.fullmatch(rf"(?=.?[0-9])({grouped}|[0-9]{{0,9}})(?:[{decimal_mark}]([0-9]{{1,18}}))?", text)
    return Decimal(f"0{re.sub('[^0-9]', '', match[1])}.{match[2] or 0}") if match else None
