"""Finding the header and the rows of data among titles, totals and notes."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from django.utils.translation import gettext as _

from curves.files.contents import Question
from curves.files.numbers import is_number
from curves.files.plain.headings import REACTIVE_UNITS, TIME, TOTAL, UNITS, says, words
from curves.files.plain.stamps import has_date, spelled_out, split_stamp
from curves.files.problems import Problems, place
from curves.files.sheets import Sheet

SAMPLE_ROWS = 120


@dataclass
class Table:
    """The rows of data, and what there is to say or ask about them so far."""

    sheet: Sheet
    titles: list[str]
    headings: list[str]
    lines: list[int] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    faults: list[tuple[int, str, str]] = field(default_factory=list)
    """Line, column and cause."""
    questions: list[Question] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    summaries: list[tuple[int, list[str]]] = field(default_factory=list)
    """The rows labelled as a total, a mean or the like, with their lines."""
    header: str = ""
    """The header as it was found, in lower case, whatever shape the table is given later."""

    @cached_property
    def names(self) -> list[str]:
        """Each column's heading, or its number where that is empty or repeated."""
        counts = Counter(self.headings)
        return [text if text and counts[text] == 1 else str(n) for n, text in enumerate(self.headings, start=1)]

    @property
    def is_ours(self) -> bool:
        """Whether it has the header of a book's readings, or of what `inspect` prints."""
        headings = {text.lower() for text in self.headings}
        return "start" in headings and bool(headings & {"kwh", "eur_mwh"})

    def reshaped(self, headings: list[str], rows: Iterable[tuple[int, list[str]]]) -> "Table":
        """Other rows, each with the line that it comes from. What there is to say or ask is shared."""
        kept = list(rows)
        return replace(self, headings=headings, lines=[line for line, _row in kept], rows=[row for _line, row in kept])

    def without(self, columns: Collection[int]) -> "Table":
        kept = [n for n in range(len(self.headings)) if n not in columns]
        rows = ([row[n] for n in kept] for row in self.rows)
        return self.reshaped([self.headings[n] for n in kept], zip(self.lines, rows, strict=True))

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def sample(self, column: int) -> list[str]:
        spread = self.rows[:: len(self.rows) // SAMPLE_ROWS | 1]
        return [row[column] for row in spread if row[column]]

    def headed(self, pattern: str) -> int | None:
        return next((column for column, text in enumerate(self.headings) if says(text, pattern)), None)

    def fault(self, row: int, column: int, cause: str) -> None:
        self.faults.append((self.lines[row], self.names[column], cause))

    def warn(self, row: int, text: str) -> None:
        self.warnings.append(f"{place(self.sheet.name, self.lines[row])}: {text}")

    def ask(self, option: str, text: str, choices: dict[str, str]) -> None:
        if all(question.option != option for question in self.questions):
            self.questions.append(Question(option, text, choices))

    def refuse_if_faulty(self) -> None:
        problems = Problems()
        for line, column, cause in sorted(set(self.faults)):
            problems.add(self.sheet.name, line, cause, column)
        problems.refuse_if_any()


def find_table(sheet: Sheet) -> Table | None:
    rows = _with_stamps_spelled_out(sheet.rows)
    top = [cells for _line, cells in rows[:SAMPLE_ROWS]]
    dated = [next((column for column, cell in enumerate(cells) if has_date(cell)), None) for cells in top]
    # Of columns that are dated equally often, the later is the data and the earlier a title.
    if not (common := Counter(column for column in reversed(dated) if column is not None).most_common(1)):
        return None
    key = common[0][0]
    first = next((n for n, cells in enumerate(top) if dated[n] == key and any(map(is_number, cells))), dated.index(key))
    above = [n for n in range(first) if dated[n] is None and sum(map(bool, top[n])) > 1 and len(top[n]) > key]
    header = max(above, key=lambda n: (says(top[n][key], TIME), n), default=-1)
    start = header + 1 if above else dated.index(key)
    headings = list(top[header]) if above else [""] * max(map(len, top[start:]))
    if above and _is_row_of_units(top[start]):
        units = top[start] + [""] * len(headings)
        headings, start = [f"{text} {unit}".strip() for text, unit in zip(headings, units, strict=False)], start + 1
    table = Table(sheet, [cell for cells in top[: max(header, 0)] for cell in cells], headings)
    table.header = ",".join(headings).lower()
    _fill(table, rows[start:], key, preamble={_bare(cells) for cells in top[:start]})
    return table if table.rows else None


def _with_stamps_spelled_out(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    for (_line, above), (_next, cells) in pairwise(rows[:SAMPLE_ROWS]):
        if any(map(has_date, above)) and any(map(is_number, above)):
            break
        for key, (heading, cell) in enumerate(zip(above, cells, strict=False)):
            if spelled_out(cell) != cell and says(heading, TIME) and not any(map(has_date, cells)):
                return [(n, [*row[:key], *map(spelled_out, row[key : key + 1]), *row[key + 1 :]]) for n, row in rows]
    return rows


def _is_row_of_units(cells: list[str]) -> bool:
    return not any(map(has_date, cells)) and any(words(cell) in UNITS | REACTIVE_UNITS for cell in cells)


def _bare(cells: list[str]) -> tuple[str, ...]:
    return tuple(words(cell) for cell in cells if cell)


def _fill(table: Table, rows: list[tuple[int, list[str]]], key: int, preamble: set[tuple[str, ...]]) -> None:
    width = len(table.headings)
    dates: set[str] = set()
    for line, given in rows:
        cells = given if len(given) == width else (given + [""] * width)[:width]
        day = split_stamp(cells[key])[0]
        if day in dates or has_date(day):
            dates.add(day)
            if key + 1 < width and cells[key + 1][:3].lower() == "tot" and says(cells[key + 1], f"^({TOTAL})"):
                continue
        elif _bare(given) in preamble:
            continue
        elif any(says(cell, TOTAL) for cell in given[: key + 2]):
            table.summaries.append((line, cells))
            continue
        elif not day[:1].isdigit() and not any(map(is_number, given)):
            if sum(map(bool, given)) > 1 and any(says(cell, "|".join(UNITS)) for cell in given[1:]):
                table.faults.append((line, "", _("This header differs from the first. Put its rows in another file.")))
            continue
        if any(given[width:]):
            cause = _("This row has more cells than the header. Put numbers with a decimal comma in quotes.")
            table.faults.append((line, "", cause))
        table.lines.append(line)
        table.rows.append(cells)
