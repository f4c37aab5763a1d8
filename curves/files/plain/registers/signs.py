"""Whether a column may be a register, so that a person must say."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median

from django.utils.translation import gettext as _

from curves.files.numbers import is_number, parse_number
from curves.files.plain.headings import REACTIVE_UNITS, REGISTER, says, unit_of
from curves.files.plain.table import Table
from curves.files.plain.values import Numbers
from curves.rules.clock import Ints

TODAY = r"oggi|odiern\w|today|daily|giornalier\w"
HINT = (
    rf"{TODAY}|lettur\w|contator\w|reading|counter|meter|index|indice|tot|total\w*|last|sum|lifetime|accum\w+"
    r"|running|shift|turno|zahlerstand|[12] 8 [0-3]"
)
# These limits were set on real factories' loads, to ask about as few of their short stretches as can be.
RISES_THAT_SHOW = 10
RISES_THAT_HINT = 6
ROWS_THAT_HINT = 4
DIGITS_OF_A_STILL_REGISTER = 5
LEAST_STILL_REGISTER = 100


def ask_if_register(table: Table, column: int, numbers: Numbers, groups: Sequence[Ints]) -> None:
    """`groups` has the rows of each point, in order of time."""
    if not (says(table.headings[column], REGISTER) or any(_may_be(table, column, numbers, rows) for rows in groups)):
        return
    choices = {
        "interval": _("The energy used in each interval"),
        "register": _("The meter's running total, whose rise is the energy used"),
    }
    table.ask("values", _("These values look like a meter's running total. What are they?"), choices)


def _may_be(table: Table, column: int, numbers: Numbers, rows: Ints) -> bool:
    given = [number for row in rows.tolist() if (number := numbers[row]) is not None]
    values = [float(number) for number in given if number]
    if not values or len(given) == 1:
        return False
    if not _never_sags(values):
        return False
    if table.is_ours:
        # Our own downloads have these headings, so only the plainest sign counts.
        return len(given) > RISES_THAT_SHOW and runs_up(given) and not _is_ramp(values)
    if says(table.headings[column], HINT) or runs_up(given) or _stands_still([each for each in given if each]):
        return True
    # One that barely moves is told by the registers beside it.
    if values != sorted(values) or len(values) < ROWS_THAT_HINT:
        return False
    beside = (_roughly(table, n, rows) for n, text in enumerate(table.headings) if n != column and _is_energy(text))
    moving = [each for each in beside if len(set(each)) > 1]
    return bool(moving) and all(each == sorted(each) for each in moving)


def runs_up(numbers: Sequence[Decimal | None]) -> bool:
    """Whether it rises as a load would not: for long, or by steps that are tiny beside the values."""
    values = [float(number) for number in numbers if number]
    rises, falls = _rises_and_falls(values)
    if not rises or not _never_sags(values):
        return False
    usual, top = median(rises), max(values)
    if len(rises) >= RISES_THAT_SHOW:
        return not falls or min(values) <= 2 * max(rises) or top > 100 * usual or len(rises) >= 2 * RISES_THAT_SHOW
    if len(rises) == len(values) - 1 >= RISES_THAT_HINT:
        counts_from_zero = usual / 3 <= values[0] <= 2 * usual and max(rises) <= 3 * usual
        return counts_from_zero or top > 100 * usual
    if falls or top > 10 * min(values):
        # A new meter shows a figure that is nothing like the old one's.
        return len(rises) > 1 and top > 200 * usual and min(falls, default=top) > top / 2
    return top > (500 if len(rises) > 1 else 5000) * max(rises)


def _is_ramp(values: Sequence[float]) -> bool:
    """Even steps from a modest figure, as in a curve that someone has drawn. A meter's rises vary with the load."""
    rises = [round(rise, 6) for rise in _rises_and_falls(values)[0]]
    usual = median(rises)
    return 2 * rises.count(usual) > len(rises) and median(values) < 1000 * usual


def _stands_still(numbers: Sequence[Decimal]) -> bool:
    """A steady load repeats a small or round figure, but not one of many digits."""
    repeats = [after for before, after in pairwise(numbers) if after == before]
    if 3 * len(repeats) < len(numbers):
        return False
    figure = max(repeats)
    digits = max(len(figure.normalize().as_tuple().digits), figure.adjusted() + 1)
    is_large_and_odd = figure >= LEAST_STILL_REGISTER and figure != int(figure)
    return digits >= DIGITS_OF_A_STILL_REGISTER or (is_large_and_odd and repeats.count(figure) >= RISES_THAT_HINT)


def _never_sags(values: Sequence[float]) -> bool:
    """A register falls seldom, and then far: a load falls about as often and as far as it rises."""
    rises, falls = _rises_and_falls(values)
    if not rises:
        return len(falls) <= 1
    usual = median(rises)
    sags = sum(0 < before - after < min(before / 2, 20 * usual) for before, after in pairwise(values))
    return sags * 20 <= len(rises) and (len(falls) - 1) * 3 <= len(rises)


def _rises_and_falls(values: Sequence[float]) -> tuple[list[float], list[float]]:
    steps = [after - before for before, after in pairwise(values)]
    return [step for step in steps if step > 0], [-step for step in steps if step < 0]


def _is_energy(heading: str) -> bool:
    unit = unit_of(heading) or unit_of(heading, REACTIVE_UNITS)
    return unit is not None and not unit.is_power


def _roughly(table: Table, column: int, rows: Ints) -> list[float]:
    """Enough to see whether a column rises, taking the last mark in each number for the decimal one."""
    values = []
    for cell in filter(is_number, (table.rows[row][column] for row in rows.tolist())):
        try:
            values.append(float(parse_number(cell, max(".,", key=cell.rfind))))
        except ValueError:
            continue
    return values
