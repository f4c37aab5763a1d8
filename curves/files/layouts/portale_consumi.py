"""The Portale Consumi's download: a row a day, with `ea1`..`ea96` in kWh and `er1`..`er96` in kvarh."""

from contextlib import suppress
from datetime import date

from curves.files.contents import Contents
from curves.files.layouts.collected import CANCELLING_REASON, Collected, Value, point_code_of
from curves.files.layouts.days import SLOTS, days_of, hours_in
from curves.files.layouts.table import Row, Table
from curves.files.sheets import Sheet
from curves.refusals import Refusal
from curves.rules.clock import Period, first_quarter


def read(sheet: Sheet) -> Contents | None:
    if not (table := Table.under(sheet, lambda keys: {"datalettura", "ea1"} <= keys)):
        return None
    point, reason = table.required("pod"), table.column("motivazione")
    active = [table.required(f"ea{slot + 1}") for slot in SLOTS]
    reactive = [table.column(f"er{slot + 1}") for slot in SLOTS]
    rows = table.dated_rows(table.required("data_lettura"), max(active))
    figures, collected = table.figures(rows, [*active, *reactive], ".,"), Collected(sheet.name, table.problems)
    latest: dict[tuple[str, date], tuple[Row, list[Value]]] = {}
    for day, row in _as_received(table, rows):
        values = [
            Value(table.wh(figures, row, energy), reactive_varh=table.wh(figures, row, drawn))
            for energy, drawn in zip(active, reactive, strict=True)
        ]
        # A row with no curve gives only the meter's registers, and replaces nothing.
        has_curve = any(row[column] for column in active)
        if (code := table.parsed(point_code_of, row, point)) and (has_curve or row[reason] == CANCELLING_REASON):
            latest[code, day] = (row, values)
    for (code, day), (row, values) in latest.items():
        if row[reason] == CANCELLING_REASON:
            collected.cancel(code, Period.day_of(day), row.line)
        elif hours_in(day) != 24:
            collected.warn_of_gap(row.line, day)
        else:
            for slot, value in enumerate(values):
                collected.put(code, first_quarter(day) + slot, value, row.line)
    return collected.contents("Portale Consumi")


def _as_received(table: Table, rows: list[tuple[date, Row]]) -> list[tuple[date, Row]]:
    """Corrections last: by the day on which the portal received them, where every row has one, then as listed."""
    column = table.column("data_ricezione")
    with suppress(Refusal, KeyError):
        received = days_of(row[column].partition(" ")[0] for _day, row in rows)
        return sorted(rows, key=lambda dated: received[dated[1][column].partition(" ")[0]])
    return rows
