"""Reading a plain table from end to end, gathering its questions and its problems on the way."""

from collections import defaultdict
from functools import partial

import numpy as np
from django.utils.translation import gettext as _

from curves.files.contents import Ambiguous, Answers, Contents, PointReadings
from curves.files.plain import headings
from curves.files.plain.headings import POD, Unit, says, unit_of
from curves.files.plain.instants import oldest_first, zone_of
from curves.files.plain.quality import qualities_of, quality_columns
from curves.files.plain.registers.reading import register_line, register_readings
from curves.files.plain.registers.signs import ask_if_register
from curves.files.plain.series import Measure, prices_of, readings_of, without_repeats
from curves.files.plain.shapes import long_table
from curves.files.plain.table import Table
from curves.files.plain.timeline import Timeline, stamps_mark_ends, timeline
from curves.files.plain.times import Times, ask_for_zone_in_title, date_order, read_times, time_columns
from curves.files.plain.values import Numbers, chosen_column, chosen_unit, read_numbers, value_columns
from curves.files.problems import place
from curves.files.sheets import Sheet
from curves.files.zones import rows_of_zones
from curves.rules.clock import Ints, Mask


def read(sheet: Sheet, answers: Answers) -> Contents | None:
    """None if the sheet is not a table of times and values. Problems name the sheet, the line and the column."""
    if not (table := long_table(sheet, answers)):
        return None
    stamps, about_time = time_columns(table)
    labels = {*quality_columns(table), table.headed(headings.MINUTES), _point_column(table)}
    candidates = value_columns(table, about_time | {column for column in labels if column is not None})
    if not stamps or not candidates:
        return None
    column = chosen_column(table, candidates, answers)
    shown = candidates[0] if column is None else column
    unit = None if says(table.headings[shown], headings.PRICE) else chosen_unit(table, shown, answers)
    others = [n for n in range(len(table.headings)) if n not in about_time]
    numbers: Numbers = [None] * len(table.rows) if column is None else read_numbers(table, column, others, answers)
    is_price = says(table.headings[shown], headings.PRICE)
    numbers = _without_zones(table, shown, others, numbers) if is_price and column is not None else numbers
    is_register = answers.values == "register" and not is_price

    order = date_order(table, stamps[0], answers)
    times = [read_times(table, each, order) for each in stamps]
    ask_for_zone_in_title(table, times[0], answers)
    groups = _rows_by_point(table, np.logical_and.reduce([each.valid for each in times]))
    at_end = stamps_mark_ends(table, times, list(groups.values()), answers)
    blank = np.array([not number for number in numbers])
    line_of = register_line if is_register else timeline
    lines = {code: line_of(table, times, rows, blank, answers, at_end=at_end) for code, rows in groups.items()}
    if not (answers.values or is_price or (unit and unit.is_power)):
        ask_if_register(table, shown, numbers, _in_order(table, times[0], groups, lines))
    contents = Contents(_("Plain table"), heading=table.header, warnings=table.warnings)
    if table.questions:
        raise Ambiguous(*table.questions, heading=contents.heading)

    quality = qualities_of(table, shown)
    if not is_register:
        lines = {code: without_repeats(table, line, shown, numbers, quality) for code, line in lines.items()}
    lines = {code: line for code, line in lines.items() if len(line.rows)}
    if unit:
        energy = Measure(shown, numbers, unit)
        _check_energy(table, energy)
        # Beside several columns of energy, there is no telling whose the reactive energy is.
        reactive = _reactive(table, others, answers) if len(candidates) == 1 else {}
        read_line = partial(register_readings, zone=zone_of(times[0], answers)) if is_register else readings_of
        found = {code: read_line(table, line, quality, energy, reactive) for code, line in lines.items()}
        contents.points = [
            PointReadings(code, readings, place(sheet.name, table.lines[lines[code].rows.min()]))
            for code, readings in found.items()
            if len(readings)
        ]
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


def _in_order(
    table: Table, times: Times, groups: dict[str | None, Ints], lines: dict[str | None, Timeline]
) -> list[Ints]:
    """Each point's rows. A timeline of intervals lacks those at uneven times, which a register may have."""
    if table.faults:
        return [oldest_first(times, rows) for rows in groups.values()]
    return [line.rows for line in lines.values()]


def _without_zones(table: Table, column: int, others: list[int], prices: Numbers) -> Numbers:
    titles = table.titles if table.is_ours else [*table.titles, table.sheet.name]
    beside = {table.names[n]: table.cells(n) for n in others if n != column}
    zonal = rows_of_zones(table.sheet.name, table.headings[column], titles, beside)
    return [None if row in zonal else price for row, price in enumerate(prices)]


def _check_energy(table: Table, energy: Measure) -> None:
    for row, number in enumerate(energy.numbers):
        if number and number < 0:
            table.fault(row, energy.column, _("Consumption cannot be negative. Correct it, or leave the cell empty."))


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
