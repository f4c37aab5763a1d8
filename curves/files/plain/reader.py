"""Reading a plain table from end to end, gathering its questions and its problems on the way."""

from collections import defaultdict

import numpy as np
from django.utils.translation import gettext as _

from curves.files.contents import Ambiguous, Answers, Contents, PointReadings
from curves.files.plain import headings
from curves.files.plain.headings import POD, Unit, says, unit_of
from curves.files.plain.series import Measure, prices_of, read_qualities, readings_of, without_repeats
from curves.files.plain.shapes import long_table
from curves.files.plain.table import Table
from curves.files.plain.timeline import Timeline, stamps_mark_ends, timeline
from curves.files.plain.times import ask_for_zone_in_title, date_order, read_times, time_columns
from curves.files.plain.values import Numbers, chosen_column, chosen_unit, only_rises, read_numbers, value_columns
from curves.files.problems import place
from curves.files.sheets import Sheet
from curves.rules.clock import Ints, Mask


def read(sheet: Sheet, answers: Answers) -> Contents | None:
    """None if the sheet is not a table of times and values. Problems name the sheet, the line and the column."""
    if not (table := long_table(sheet, answers)):
        return None
    stamps, about_time = time_columns(table)
    labels = {table.headed(pattern) for pattern in (headings.QUALITY, headings.MINUTES)} | {_point_column(table)}
    candidates = value_columns(table, about_time | {column for column in labels if column is not None})
    if not stamps or not candidates:
        return None
    column = chosen_column(table, candidates, answers)
    shown = candidates[0] if column is None else column
    unit = None if says(table.headings[shown], headings.PRICE) else chosen_unit(table, shown, answers)
    others = [n for n in range(len(table.headings)) if n not in about_time]
    numbers: Numbers = [None] * len(table.rows) if column is None else read_numbers(table, column, others, answers)

    order = date_order(table, stamps[0], answers)
    times = [read_times(table, each, order) for each in stamps]
    ask_for_zone_in_title(table, times[0], answers)
    groups = _rows_by_point(table, np.logical_and.reduce([each.valid for each in times]))
    at_end = stamps_mark_ends(table, times, list(groups.values()), answers)
    blank = np.array([not number for number in numbers])
    lines = {code: timeline(table, times, rows, blank, answers, at_end=at_end) for code, rows in groups.items()}
    contents = Contents(_("Plain table"), heading=table.header, warnings=table.warnings)
    if table.questions:
        raise Ambiguous(*table.questions, heading=contents.heading)

    quality = read_qualities(table)
    lines = {code: without_repeats(table, line, shown, numbers, quality) for code, line in lines.items()}
    lines = {code: line for code, line in lines.items() if len(line.rows)}
    if unit:
        energy = Measure(shown, numbers, unit)
        _check_energy(table, energy, list(lines.values()))
        # Beside several columns of energy, there is no telling whose the reactive energy is.
        reactive = _reactive(table, others, answers) if len(candidates) == 1 else {}
        for code, line in lines.items():
            where = place(sheet.name, table.lines[line.rows.min()])
            if len(readings := readings_of(table, line, quality, energy, reactive)):
                contents.points.append(PointReadings(code, readings, where))
    else:
        contents.prices = [price for line in lines.values() for price in prices_of(table, line, shown, numbers)]
    if table.questions:
        raise Ambiguous(*table.questions, heading=contents.heading)
    if not (contents.points or contents.prices or table.faults):
        table.fault(0, shown, _("No whole interval has a value. Check that this is the right file and column."))
    table.refuse_if_faulty()
    return contents


def _point_column(table: Table) -> int | None:
    columns = range(len(table.headings))
    headed = (n for n in columns if says(table.headings[n], headings.POINT) and not unit_of(table.headings[n]))
    return next(headed, next((n for n in columns if POD.fullmatch(table.rows[0][n])), None))


def _rows_by_point(table: Table, valid: Mask) -> dict[str | None, Ints]:
    rows = np.flatnonzero(valid)
    if (column := _point_column(table)) is None:
        named = {code.upper() for text in (*table.titles, *table.headings) for code in POD.findall(text)}
        return {named.pop() if len(named) == 1 else None: rows} if len(rows) else {}
    cells, groups = table.cells(column), defaultdict(list)
    codes = {cell: cell.upper() if POD.fullmatch(cell) else cell for cell in set(cells)}
    for row in rows.tolist():
        groups[codes[cells[row]]].append(row)
    for row in groups.pop("", ()):
        table.fault(row, column, _("The point is missing."))
    return {code: np.array(group) for code, group in groups.items()}


def _check_energy(table: Table, energy: Measure, lines: list[Timeline]) -> None:
    for row, number in enumerate(energy.numbers):
        if number and number < 0:
            table.fault(row, energy.column, _("Consumption cannot be negative. Correct it, or leave the cell empty."))
    heading = table.headings[energy.column]
    if table.is_ours or energy.unit.is_power:
        return
    if says(heading, headings.REGISTER) or any(only_rises([energy.numbers[n] for n in line.rows]) for line in lines):
        cause = _(
            "This looks like a meter's running total. Export the energy of each interval instead, "
            "or, if that is what it is, head the columns start and kwh."
        )
        table.fault(0, energy.column, cause)


def _reactive(table: Table, columns: list[int], answers: Answers) -> dict[str, Measure]:
    """By field of `Readings`, where just one column gives that inductive energy."""
    found: dict[str, list[tuple[int, Unit]]] = defaultdict(list)
    for column in columns:
        heading = table.headings[column]
        if (unit := unit_of(heading, headings.REACTIVE_UNITS)) and not says(heading, headings.CAPACITIVE):
            found["fed_reactive_varh" if says(heading, headings.FED) else "reactive_varh"].append((column, unit))
    return {
        name: Measure(column, read_numbers(table, column, columns, answers), unit)
        for name, ((column, unit), *more) in found.items()
        if not more
    }
