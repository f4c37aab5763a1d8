"""Columns for the time bands or the three phases, which add up to the consumption."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from decimal import Decimal

from curves.files.contents import Answers
from curves.files.numbers import decimal_mark_of, is_number
from curves.files.plain.headings import NOT_CONSUMPTION, REACTIVE_UNITS, UNITS, Unit, says, unit_of, words
from curves.files.plain.shapes.last_row import last_digit
from curves.files.plain.table import Table
from curves.files.plain.values import Numbers, read_numbers

ENERGY = r"energ\w+|consum\w+|preliev\w|prelevat\w|power|potenza|\w*leistung|\w*verbrauch|\w*bezug|import"
PLAIN = rf"{ENERGY}|{'|'.join(UNITS)}|act|active|attiva|real|total|p"


@dataclass(frozen=True)
class Split:
    """A way to part the consumption: how a heading names its part, and the sets of parts that make a whole."""

    part: str
    wholes: tuple[str, ...]
    is_by_time: bool = False
    """Then a row has its value in one part, and may leave the others empty."""
    is_vague: bool = False
    """Then the parts could be three machines, unless the headings speak of nothing but energy."""


SPLITS = (
    Split(r"(?:fascia f?|band f?|f)(1|2|3|23)", ("1 2 3", "1 23"), is_by_time=True),
    Split(r"(ht|nt)", ("ht nt",), is_by_time=True),
    Split(r"tariff?a? ?t?([1-4])", ("1 2", "1 2 3", "1 2 3 4"), is_by_time=True),
    Split(r"(?:(?:phase|fase|ph) ?l?|p?l)([123])", ("1 2 3",)),
    Split(r"(?:phase|fase|ph) ?([abcrst])", ("a b c", "r s t")),
    Split(r"([abc])", ("a b c",), is_vague=True),
)


def with_parts_added(table: Table, answers: Answers) -> Table:
    """A column that already holds their sum is read instead of them, and so is one that was asked for."""
    if answers.column and any(f" {words(answers.column)} " in f" {words(name)} " for name in table.names):
        return table
    for split in SPLITS:
        while (parts := _parts(table, split, answers)) and not (split.is_by_time and _are_peaks(table, parts)):
            table = _added(table, parts, split, answers)
    return table


def _parts(table: Table, split: Split, answers: Answers) -> list[int]:
    groups: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for column, heading in enumerate(table.headings):
        text = words(heading)
        if len(found := list(re.finditer(rf"\b{split.part}\b", text))) == 1 and not says(text, NOT_CONSUMPTION):
            groups[_rest(text, found[0])].append((found[0][1], column))
    for rest, group in groups.items():
        if " ".join(sorted(part for part, _column in group)) in split.wholes and _is_energy(rest, split, answers):
            return [column for _part, column in group]
    return []


def _are_peaks(table: Table, parts: list[int]) -> bool:
    """Power in several bands at once is each band's highest so far."""
    unit = _unit(table.headings[parts[0]])
    counts = (sum(is_number(row[n]) and bool(row[n].strip("0.,")) for n in parts) for row in table.rows)
    return bool(unit and unit.is_power) and any(count > 1 for count in counts)


def _rest(text: str, part: re.Match[str]) -> str:
    return " ".join(f"{text[: part.start()]} {text[part.end() :]}".split())


def _is_energy(rest: str, split: Split, answers: Answers) -> bool:
    """Voltages, currents and prices do not add up. A bare L1, L2 and L3 could be any of them."""
    is_plain = all(re.fullmatch(PLAIN, word) for word in rest.split())
    if _unit(rest):
        return is_plain or not split.is_vague
    return is_plain and (says(rest, ENERGY) or (not split.is_vague and (split.is_by_time or bool(answers.unit))))


def _unit(heading: str) -> Unit | None:
    return unit_of(heading, REACTIVE_UNITS) or unit_of(heading)


def _added(table: Table, parts: list[int], split: Split, answers: Answers) -> Table:
    others = list(range(len(table.headings)))
    rows = list(zip(*(read_numbers(table, n, others, answers) for n in parts), strict=True))
    sums = [_sum(row, split) for row in rows]
    if any(len(row) - row.count(None) > 1 for row in rows):
        # This file writes a zero for the bands that are not in force, so the empty one may be the one that is.
        sums = [None if None in row and not total else total for row, total in zip(rows, sums, strict=True)]
    first = table.headings[parts[0]]
    alike = (n for n in others if n not in parts and _same_unit(table.headings[n], first))
    # What is wrong with a column that may not be read is no fault of the table.
    scratch = replace(table, faults=[], questions=[])
    if any(_agree(read_numbers(scratch, n, others, answers), sums, len(parts)) for n in alike):
        return table.without(parts)
    mark = answers.decimal or decimal_mark_of(cell for n in others for cell in table.sample(n)) or "."
    cells = ([*row, _text(total, mark)] for row, total in zip(table.rows, sums, strict=True))
    headings = [*table.headings, " + ".join(table.headings[n] for n in parts)]
    return table.reshaped(headings, zip(table.lines, cells, strict=True)).without(parts)


def _same_unit(one: str, other: str) -> bool:
    return all(unit_of(one, units) == unit_of(other, units) for units in (UNITS, REACTIVE_UNITS))


def _sum(numbers: tuple[Decimal | None, ...], split: Split) -> Decimal | None:
    given = [number for number in numbers if number is not None]
    if not given or (len(given) < len(numbers) and not split.is_by_time):
        return None
    # One phase may feed in while the others draw, but a band below zero is a fault that a sum would hide.
    return min(given) if split.is_by_time and min(given) < 0 else sum(given, Decimal())


def _agree(totals: Numbers, sums: Numbers, parts: int) -> bool:
    pairs = [(total, own) for total, own in zip(totals, sums, strict=True) if total is not None and own is not None]
    close = (abs(total - own) <= max(last_digit(total), last_digit(own)) * parts / 2 for total, own in pairs)
    return any(total for total, _own in pairs) and all(close)


def _text(number: Decimal | None, mark: str) -> str:
    """Never with just three decimals, which could be read as thousands."""
    if number is None:
        return ""
    return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{number:f}").replace(".", mark)
