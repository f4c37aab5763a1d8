"""A week as a file laid out like the grid. An hour without a value is an empty cell."""

import io
from collections.abc import Sequence

from django.utils.dates import WEEKDAYS
from django.utils.formats import get_format
from xlsxwriter import Workbook

from curves.rules.units import to_kwh
from curves.spreadsheets import local_csv
from portal.ui.pasted_curve.typed import write_kwh
from portal.ui.pasted_curve.values import TWO_WAYS


def week_csv(values_wh: Sequence[int | None]) -> bytes:
    rows = ([f"{hour:02}:00", *map(_text, values_wh[hour::24])] for hour in range(24))
    return local_csv(_headings(), rows).encode("utf-8-sig")


def week_xlsx(values_wh: Sequence[int | None]) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        sheet, heading = workbook.add_worksheet("kWh"), workbook.add_format({"bold": True, "align": "right"})
        sheet.write_row(0, 0, _headings(), heading)
        sheet.write_column(1, 0, [f"{hour:02}:00" for hour in range(24)], heading)
        for slot, value in enumerate(values_wh):
            if value is not None:
                sheet.write_number(1 + slot % 24, 1 + slot // 24, to_kwh(value))
        sheet.set_column(1, 7, 12)
        sheet.freeze_panes(1, 1)
    return file.getvalue()


def _headings() -> list[str]:
    return ["kWh", *map(str, WEEKDAYS.values())]


def _text(energy_wh: int | None) -> str:
    text = "" if energy_wh is None else write_kwh(energy_wh, get_format("DECIMAL_SEPARATOR"))
    # A fourth decimal keeps 1.234 from passing for thousands in the other language.
    return f"{text}0" if TWO_WAYS.fullmatch(text) else text
