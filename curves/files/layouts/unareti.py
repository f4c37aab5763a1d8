"""Unareti's and Duereti's load curve: a row a quarter-hour, flagged as winter or summer time."""

import re
from datetime import date
from functools import lru_cache

from django.utils.translation import gettext as _

from curves.files.contents import Contents
from curves.files.layouts.collected import Collected, Value, point_code_of, quality_of
from curves.files.layouts.days import hours_in, quarter_at
from curves.files.layouts.table import Table
from curves.files.sheets import Sheet
from curves.refusals import Refusal
from curves.rules.clock import quarter_start

TIME = re.compile(r"(\d\d?)[:.](\d\d)(?:[:.](00))?")
WINTER, SUMMER = "1", "2"


def read(sheet: Sheet) -> Contents | None:
    if not (table := Table.under(sheet, _is_header)):
        return None
    point, day_column, time, flag = map(table.required, ("POD", "DATA", "ORA", "FL_ORA_LEGALE"))
    active = table.required("CONSUMO_ATTIVA_PRELEVATA", "ATTIVA_PRELEVATA")
    drawn = table.column("CONSUMO_REATTIVA_INDUTTIVA_PRELEVATA", "REATTIVA_INDUTTIVA_PRELEVATA")
    fed, kind = table.column("REATTIVA_INDUTTIVA_IMMESSA"), table.column("TIPO_DATO")
    rows = table.dated_rows(day_column, max(point, time, flag, active, kind or 0))
    figures, collected = table.figures(rows, [active, drawn, fed], ".,"), Collected(sheet.name, table.problems)
    dropped_lines = []
    for day, row in rows:
        energy_wh, drawn_varh, fed_varh = (table.wh(figures, row, column) for column in (active, drawn, fed))
        code = table.parsed(point_code_of, row, point)
        slot, is_summer = table.parsed(_slot_of, row, time), table.parsed(_is_summer, row, flag)
        quality = table.parsed(quality_of, row, kind)
        if code is None or slot is None or is_summer is None or quality is None:
            continue
        if (quarter := _quarter_of(day, slot, is_summer=is_summer)) is not None:
            collected.add(code, quarter, Value(energy_wh, quality, drawn_varh, fed_varh), row.line)
        elif energy_wh > 0 or hours_in(day) == 24:
            dropped_lines.append(row.line)
    if dropped_lines:
        warning = _("Rows left out because their time does not exist with their FL_ORA_LEGALE: %(count)s.")
        collected.warn(dropped_lines[0], warning % {"count": len(dropped_lines)})
    return collected.contents("Duereti" if table.keys[active] == "attivaprelevata" else "Unareti")


def _is_header(keys: set[str]) -> bool:
    return "floralegale" in keys or {"pod", "data", "ora", "consumoattivaprelevata"} <= keys


@lru_cache(maxsize=1024)
def _slot_of(text: str) -> int:
    """From hhmmss, which may have lost its leading zeros, gained a thousands mark or become a time."""
    digits = re.sub(r"(?<=\d)[., '](?=\d{3}$)|\.0$", "", text)
    if match := TIME.fullmatch(text):
        digits = f"{match[1]}{match[2]}00"
    if re.fullmatch(r"[0-9]{1,6}", digits):
        hour, rest = divmod(int(digits), 10_000)
        if hour < 24 and rest in (0, 1500, 3000, 4500):
            return hour * 4 + rest // 1500
    raise Refusal(_("“%(text)s” is not the start of a quarter-hour, such as 134500.") % {"text": text[:40]})


def _is_summer(text: str) -> bool:
    if (flag := re.sub(r"[.,]0+$", "", text)) not in (WINTER, SUMMER):
        raise Refusal(_("“%(text)s” is neither 1 (winter time) nor 2 (summer time).") % {"text": text[:40]})
    return flag == SUMMER


def _quarter_of(day: date, slot: int, *, is_summer: bool) -> int | None:
    """None for the padding of a clock-change day, whose time does not exist with its flag."""
    quarter = quarter_at(day, slot, repeated=not is_summer)
    return quarter if quarter is not None and bool(quarter_start(quarter).dst()) == is_summer else None
