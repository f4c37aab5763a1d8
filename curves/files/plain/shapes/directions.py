"""Rows for the energy drawn, among rows for the energy fed in, produced or reactive."""

import re

from django.utils.translation import gettext as _

from curves.files.plain.headings import FED, POINT, PRODUCED, REACTIVE_UNITS, UNITS, says, unit_of, words
from curves.files.plain.table import Table

KIND = r"verso|direzione|direction|flow|flusso|\w*richtung|tipo|type|typ|grandezza|misura|channel|canale|kanal|obis"
DRAWN = (
    r"preliev\w|prelevat\w|assorbit\w|consum\w+|import\w*|drawn|withdrawal|offtake|delivered|forward|"
    r"\w*bezug|\w*verbrauch|attiva|active|wirk\w+|^in$|^[km]?wh?$"
)
NOT_DRAWN = rf"{FED}|{PRODUCED}|received|reverse|\w*lieferung|^out$|reattiv\w|reactive|blind\w+|[km]?varh?"
# A+ and A-, R+ and R-, and the OBIS codes of the same, whose first digit is 1 for the active energy drawn.
CODE = re.compile(
    r"(?P<drawn>E?A\+|\+A|(?:1-\d+:)?1\.(?:8|9|29)\.\d)|E?[AR]-|-[AR]|R\+|\+R|(?:1-\d+:)?[2-8]\.(?:8|9|29)\.\d"
)
MOST_KINDS = 12


def with_drawn_rows_only(table: Table) -> Table:
    for column in range(len(table.headings)):
        if not (sample := table.sample(column)) or len(set(sample)) > MOST_KINDS or _is_drawn(sample[0]) is None:
            continue
        if says(table.headings[column], POINT):
            continue
        drawn = {kind: _is_drawn(kind) for kind in dict.fromkeys(table.cells(column))}
        others = ", ".join(kind for kind, is_drawn in drawn.items() if is_drawn is False)
        if others and True in drawn.values():
            for row, kind in enumerate(table.cells(column)):
                if drawn[kind] is None:
                    table.fault(row, column, _("This row does not say whether its energy was drawn or fed in."))
            table.warn(0, _("Only the active energy drawn is read. Rows left out: %(kinds)s.") % {"kinds": others})
            rows = zip(table.lines, table.rows, strict=True)
            table = table.reshaped(table.headings, ((line, row) for line, row in rows if drawn[row[column]]))
        elif others and None not in drawn.values() and says(table.headings[column], KIND):
            cause = _("No row is of active energy drawn, only of: %(kinds)s. Export the consumption instead.")
            table.fault(0, column, cause % {"kinds": others})
    return _with_unit_in_heading(table)


def _is_drawn(kind: str) -> bool | None:
    """None if it names no direction."""
    if code := CODE.fullmatch(kind.upper()):
        return bool(code["drawn"])
    if says(kind, NOT_DRAWN):
        return False
    return True if says(kind, DRAWN) else None


def _with_unit_in_heading(table: Table) -> Table:
    """Such rows often give their unit in a column of its own, which then speaks for the column of values."""
    if any(unit_of(text) or unit_of(text, REACTIVE_UNITS) for text in table.headings):
        return table
    stating = [n for n, cell in enumerate(table.rows[0]) if words(cell) in UNITS and len(set(table.cells(n))) == 1]
    value = table.headed(r"^(value|valore|wert|messwert|quantity|quantita|menge|usage|consumo|consumption)$")
    if len(stating) != 1 or value is None:
        return table
    headings = [f"{text} {table.rows[0][stating[0]]}" if n == value else text for n, text in enumerate(table.headings)]
    return table.reshaped(headings, zip(table.lines, table.rows, strict=True))
