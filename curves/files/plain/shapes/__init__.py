"""Tables that are not a row an interval with a column of values, each turned into one that is."""

from curves.files.contents import Answers
from curves.files.plain.shapes.across import with_times_down
from curves.files.plain.shapes.day_rows import with_a_row_an_interval
from curves.files.plain.shapes.directions import with_drawn_rows_only
from curves.files.plain.shapes.last_row import without_totals
from curves.files.plain.shapes.numbered import with_times_for_numbers
from curves.files.plain.shapes.parts import with_parts_added
from curves.files.plain.shapes.points import with_points_stacked
from curves.files.plain.table import Table, find_table
from curves.files.sheets import Sheet


def long_table(sheet: Sheet, answers: Answers) -> Table | None:
    """Each step leaves alone a table that does not have its shape, so one file may have several."""
    if not (table := find_table(with_times_down(sheet))):
        return None
    table = with_drawn_rows_only(without_totals(table))
    for step in (with_a_row_an_interval, with_times_for_numbers, with_points_stacked, with_parts_added):
        table = step(table, answers)
    return table
