"""Several points side by side, each named by its code in a heading."""

from collections import defaultdict

from curves.files.contents import Answers
from curves.files.numbers import is_number
from curves.files.plain.headings import NOT_CONSUMPTION, POD, REACTIVE_UNITS, says, unit_of, words
from curves.files.plain.table import Table
from curves.files.plain.times import time_columns


def with_points_stacked(table: Table, answers: Answers) -> Table:
    """Only if every point has the same measures. Otherwise the reader asks for a column."""
    named = {n: match[0].upper() for n, text in enumerate(table.headings) if (match := POD.search(text))}
    if len(set(named.values())) < 2:
        return table
    named = _with_followers(table, named)
    rest = {n: " ".join(POD.sub("", table.headings[n]).replace("POD", "").split()) for n in named}
    columns: dict[str, list[int]] = defaultdict(list)
    for column, code in named.items():
        if not says(rest[column], NOT_CONSUMPTION):
            columns[code].append(column)
    measures = list(zip(*columns.values(), strict=False))
    if len({len(each) for each in columns.values()}) != 1 or not all(_alike(each, rest, measures) for each in measures):
        return table
    headings = [" ".join(dict.fromkeys(rest[n] for n in measure)) or "value" for measure in measures]
    if answers.column and not any(f" {words(answers.column)} " in f" {words(text)} " for text in headings):
        return table
    about_time = time_columns(table)[1]
    shared = [n for n in range(len(table.headings)) if n not in named]
    shared = [n for n in shared if n in about_time or not any(map(is_number, table.sample(n)))]
    rows = (
        (line, [code, *(row[n] for n in (*shared, *own))])
        for code, own in columns.items()
        for line, row in zip(table.lines, table.rows, strict=True)
    )
    return table.reshaped(["POD", *(table.headings[n] for n in shared), *headings], rows)


def _with_followers(table: Table, named: dict[int, str]) -> dict[int, str]:
    """A heading that comes again after each point's, such as that of a status, belongs to the point before it."""
    owners: dict[str, dict[int, str]] = defaultdict(dict)
    for column in range(min(named), len(table.headings)):
        if column not in named and table.headings[column]:
            owners[table.headings[column]][column] = named[max(n for n in named if n < column)]
    codes = sorted(set(named.values()))
    followers = (each for found in owners.values() if sorted(found.values()) == codes for each in found.items())
    return dict(sorted([*named.items(), *followers]))


def _alike(measure: tuple[int, ...], rest: dict[int, str], measures: list[tuple[int, ...]]) -> bool:
    """A point's only column may carry the name of its site too, so there the unit is all that must agree."""
    if len(measures) > 1:
        return len({words(rest[n]) for n in measure}) == 1
    return len({(unit_of(rest[n]), unit_of(rest[n], REACTIVE_UNITS)) for n in measure}) == 1
