"""The column of a table that holds its values, their unit, and the numbers themselves."""

from decimal import Decimal

from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.numbers import decimal_mark_of, is_number, parse_number
from curves.files.plain.headings import NOT_CONSUMPTION, PRICE, REACTIVE_UNITS, UNITS, Unit, says, unit_of, words
from curves.files.plain.table import Table
from curves.files.zones import names_pun
from curves.refusals import Refusal

Numbers = list[Decimal | None]

DASHES = {"-", "--", "---", "\N{EN DASH}", "\N{EM DASH}"}
NOTHING = {"", *DASHES, "n/a", "#n/a", "na", "nan", "null", "none", "nd", "n.d.", "n/d", "#n/d"}
MOST_W = 300_000_000
"""Far above any member's draw, so that 301,440 kW cannot have a thousands mark."""


def value_columns(table: Table, taken: set[int]) -> list[int]:
    """The columns that could hold the values: those that name a unit, or else all with numbers."""
    free = [n for n, text in enumerate(table.headings) if n not in taken and not unit_of(text, REACTIVE_UNITS)]
    with_unit = [n for n in free if unit_of(table.headings[n])]
    consumed = [n for n in with_unit if not says(table.headings[n], NOT_CONSUMPTION)]
    prices = [n for n in free if says(table.headings[n], PRICE)]
    prices = [n for n in free if prices and names_pun(table.headings[n])] or prices
    return consumed or prices or [n for n in free if any(map(is_number, table.sample(n)))]


def chosen_column(table: Table, candidates: list[int], answers: Answers) -> int | None:
    names = table.names
    if wanted := answers.column:
        found = [n for n, name in enumerate(names) if name == wanted]
        found = found or [n for n, name in enumerate(names) if words(name) == words(wanted)]
        found = found or [n for n in candidates if f" {words(wanted)} " in f" {words(names[n])} "]
        if len(found) == 1:
            return found[0]
        cause = _("No column is called “%(name)s”. Give --column one of: %(names)s.")
        raise Refusal(cause % {"name": wanted, "names": ", ".join(names[n] for n in candidates)})
    if len(candidates) == 1 and not says(table.headings[candidates[0]], NOT_CONSUMPTION):
        return candidates[0]
    choices = {names[n]: f"{names[n]}: {'; '.join(table.sample(n)[:3])}" for n in candidates}
    table.ask("column", _("Which column holds the consumption?"), choices)
    return None


def chosen_unit(table: Table, column: int, answers: Answers) -> Unit | None:
    headed = unit_of(table.headings[column])
    if answers.unit:
        if not (unit := UNITS.get(answers.unit.lower())):
            cause = _("No unit is called “%(name)s”. Give --unit one of: %(names)s.")
            raise Refusal(cause % {"name": answers.unit, "names": ", ".join(UNITS)})
        if headed and headed != unit:
            text = _("The header says %(headed)s, but the values are read as %(unit)s, as asked.")
            table.warn(0, text % {"headed": headed.name, "unit": unit.name})
        return unit
    if not headed:
        meanings = {True: _("%(unit)s, the mean power in each interval"), False: _("%(unit)s used in each interval")}
        choices = {key: meanings[unit.is_power] % {"unit": unit.name} for key, unit in UNITS.items()}
        table.ask("unit", _("In what unit are the values?"), choices)
    return headed


def read_numbers(table: Table, column: int, others: list[int], answers: Answers) -> Numbers:
    """None for an empty cell, and for one that is at fault."""
    cells = table.cells(column)
    unit = unit_of(table.headings[column])
    # The header's unit may be repeated after each number.
    cells = [cell.removesuffix(unit.name).rstrip() for cell in cells] if unit else cells
    mark = _decimal_mark(table, cells, UNITS.get((answers.unit or "").lower(), unit), others, answers)
    known: dict[str, Decimal | None] = {}
    for cell in set(cells):
        try:
            known[cell] = None if cell.lower() in NOTHING else parse_number(cell, mark)
        except ValueError:
            continue
    for row, cell in enumerate(cells):
        if cell not in known:
            cause = _("“%(text)s” is not a number like %(example)s. Correct it, or leave the cell empty.")
            table.fault(row, column, cause % {"text": cell[:60], "example": f"1234{mark}5"})
    return [known.get(cell) for cell in cells]


def _decimal_mark(table: Table, cells: list[str], unit: Unit | None, others: list[int], answers: Answers) -> str:
    if mark := answers.decimal or decimal_mark_of(cells):
        return mark
    numbers = [cell for cell in dict.fromkeys(cells) if is_number(cell)]
    if not (marked := [cell for cell in numbers if "," in cell or "." in cell]):
        return "."
    if mark := decimal_mark_of(cell for column in others for cell in table.sample(column)):
        return mark
    marks = {cell[-4] for cell in marked}
    if marks == {"."} and (table.sheet.is_workbook or table.sheet.is_comma_separated or table.is_ours):
        return "."
    if len(marks) == 1 and unit and max(parse_number(cell, cell[-4]) for cell in marked) * 1000 * unit.scale > MOST_W:
        return marks.pop()
    choices = {mark: str(parse_number(marked[0], mark)).replace(".", mark) for mark in ",."}
    table.ask("decimal", _("Which is the decimal mark in %(number)s?") % {"number": marked[0]}, choices)
    return "."
