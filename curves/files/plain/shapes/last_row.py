"""A last row of totals, with or without a label."""

from decimal import Decimal

from django.utils.translation import gettext as _

from curves.files.numbers import SPELLINGS, is_number, parse_number
from curves.files.plain.headings import SUM, says, unit_of
from curves.files.plain.stamps import has_date
from curves.files.plain.table import Table


def without_totals(table: Table) -> Table:
    """Without a label, only its sum tells a total from a reading that has lost its time, which is a fault."""
    *rows, last = table.rows
    if rows and not any(map(has_date, last)) and _adds_up(last, rows):
        return table.reshaped(table.headings, zip(table.lines, rows, strict=False))
    if len(table.summaries) == 1:
        line, cells = table.summaries[0]
        of_energy = (unit and not unit.is_power for unit in map(unit_of, table.headings))
        states_energy = any(energy and is_number(cell) for energy, cell in zip(of_energy, cells, strict=True))
        is_sum = line > table.lines[-1] and any(says(cell, SUM) for cell in cells)
        if states_energy and is_sum and not _adds_up(cells, table.rows):
            table.warn(-1, _("The total below this row is not the sum of the rows. Check that none is missing."))
    return table


def _adds_up(totals: list[str], rows: list[list[str]]) -> bool:
    """One column will do, since others may hold a mean. A column of zeros proves nothing beside other figures."""
    stated = [n for n, cell in enumerate(totals) if is_number(cell)]
    telling = [n for n in stated if totals[n].strip("0.,")] or stated
    return any(_is_sum(totals[n], [row[n] for row in rows], mark) for n in telling for mark in SPELLINGS)


def _is_sum(total: str, cells: list[str], mark: str) -> bool:
    try:
        stated = parse_number(total, mark)
        numbers = [parse_number(cell, mark) for cell in cells if is_number(cell)]
    except ValueError:
        return False
    # Each figure may have been rounded by itself, but a total is never out by as much as one part in a hundred.
    step = min((last_digit(number) for number in numbers), default=Decimal())
    rounding = (step * len(numbers) + last_digit(stated)) / 2
    return bool(numbers) and abs(sum(numbers) - stated) <= min(rounding, abs(stated) / 100)


def last_digit(number: Decimal) -> Decimal:
    """What a 1 in its last place is worth."""
    return Decimal(1).scaleb(int(number.as_tuple().exponent))
