"""The columns of a table that say whether each value was measured, estimated or is not to be used."""

import numpy as np
from django.utils.translation import gettext as _

from curves.files.plain.headings import QUALITY, REACTIVE_UNITS, says, unit_of, words
from curves.files.plain.table import Table
from curves.rules.clock import Ints
from curves.rules.readings import Quality

# Beside the members of `Quality`: a gap, and what our own downloads say of a quarter of an hourly reading.
UNUSABLE, SHARE_OF_HOUR = 0, -1
BEST_FIRST = (Quality.MEASURED, SHARE_OF_HOUR, Quality.ESTIMATED, UNUSABLE)

MEASURED = (
    r"measured|metered|actual|real[ei]?|misurat\w|effettiv\w|rilevat\w|valid[oaie]?|validated|validat[oaie]|verified"
    r"|good|buon\w|ok|normale?|definitiv\w|final|gemessen|wahrer wert|reel(le)?"
)
ESTIMATED = (
    r"estim\w*|est|stim\w*|ricostruit\w|reconstructed|interpola\w+|substitut\w+|sostitu\w+|calculated|calcolat\w"
    r"|provisional|provvisori\w|presunt\w|imputed|forecast|uncertain|incert\w|ersatzwert|geschatzt"
)
INVALID = (
    r"invalid\w*|missing|mancant\w|assent\w|incomplet\w|bad|error[ei]?|errat\w|fault\w*|fail\w*|guasto|offline"
    r"|annullat\w|cancell?ed|no data|nessun dato|(not|non) (valid[oaie]?|available|disponibile)|n ?[ad]|null"
)
NEGATION = "not|non|no|un"
LETTERS = {"a": Quality.MEASURED, "m": Quality.MEASURED, "r": Quality.MEASURED, "s": Quality.ESTIMATED}
YES = {"1", "1 0", "true", "t", "vero", "v", "yes", "y", "si", "s", "x"}
NO = {"0", "0 0", "false", "f", "falso", "no", "n"}

STATUS = r"status|stat[oe]|flags?|validit[ay]|tipo (di )?(lettura|misura|valore)|(read|reading|value|data) type|^e s$"
ITALIAN = r"qualita|tipo\w*|stato|validita|dato|misura|lettura|origine|^e s$"


def quality_columns(table: Table) -> list[int]:
    """Those headed as such, and any other in which a cell says that a value is an estimate."""
    return [
        column
        for column, heading in enumerate(table.headings)
        if not (unit_of(heading) or unit_of(heading, REACTIVE_UNITS))
        and (says(heading, f"{QUALITY}|{STATUS}") or _holds_marks(table, column) or _speaks_of_quality(table, column))
    ]


def read_qualities(table: Table) -> Ints:
    """Where several columns speak of a row, the worst counts."""
    rank = np.zeros(len(table.rows), np.int64)
    for column in quality_columns(table):
        ranks = {cell: BEST_FIRST.index(quality) for cell, quality in _meanings(table, column).items()}
        rank = np.maximum(rank, [ranks[cell] for cell in table.cells(column)])
    return np.array(BEST_FIRST)[rank]


def qualities_of(table: Table, column: int) -> Ints:
    """Of the values in this column, whose own heading may call them all estimates."""
    quality = read_qualities(table)
    if says(table.headings[column], ESTIMATED) and not says(table.headings[column], MEASURED):
        quality[quality != UNUSABLE] = Quality.ESTIMATED
    return quality


def _speaks_of_quality(table: Table, column: int) -> bool:
    texts = {cell for cell in set(table.cells(column)) if cell[:1].isalpha()}
    return texts in ({"E", "S"}, {"A", "E"}) or any(
        says(text, ESTIMATED) or (len(text) > len("#null") and says(text, f"^({INVALID})$")) for text in texts
    )


def _holds_marks(table: Table, column: int) -> bool:
    marks = {*YES, *NO, *LETTERS, "e"}
    return _meaning(table.headings[column]) is not None and all(words(cell) in marks for cell in table.sample(column))


def _meaning(text: str) -> int | None:
    if words(text) in ("share of an hourly reading", "quota di una misura oraria"):
        return SHARE_OF_HOUR
    if says(text, f"({NEGATION}) ({ESTIMATED}|{INVALID})"):
        return Quality.MEASURED
    if says(text, INVALID):
        return UNUSABLE
    if says(text, ESTIMATED):
        return Quality.ESTIMATED
    return Quality.MEASURED if says(text, MEASURED) and not says(text, NEGATION) else None


def _meanings(table: Table, column: int) -> dict[str, int]:
    """Of each distinct cell. One that is not understood is at fault, or warned of."""
    heading, cells = table.headings[column], table.cells(column)
    distinct = dict.fromkeys(cells)
    codes = _codes(heading, {words(cell) for cell in distinct})
    found = {cell: codes.get(words(cell), _meaning(cell)) if cell else Quality.MEASURED for cell in distinct}
    known = {cell: meaning for cell, meaning in found.items() if meaning is not None}
    if not (unknown := [cell for cell in distinct if cell not in known]):
        return known
    row, names = cells.index(unknown[0]), {"column": table.names[column], "text": unknown[0][:60]}
    if says(heading, QUALITY):
        for cell in unknown:
            table.fault(cells.index(cell), column, _("The quality must be measured or estimated."))
    elif known:
        text = _("“%(text)s” under “%(column)s” is not understood. Values with such a mark count as estimates.")
        table.warn(row, text % names)
    else:
        # With no mark that is known, and no row without one, it may be the state of a machine.
        text = _("“%(text)s” under “%(column)s” is not understood. Check that these values are not estimates.")
        table.warn(row, text % names)
        return dict.fromkeys(distinct, Quality.MEASURED)
    return known | dict.fromkeys(unknown, Quality.ESTIMATED)


def _codes(heading: str, used: set[str]) -> dict[str, int]:
    """What letters and yes or no mean under this heading."""
    asked = _meaning(heading)
    offers_both = says(heading, ESTIMATED) and says(heading, MEASURED)
    if asked is not None and not offers_both and used & (YES | NO) and not used & {"e", "a", "r", "m"}:
        denied = UNUSABLE if says(heading, r"valid\w*|ok|good") else Quality.ESTIMATED
        return dict.fromkeys(YES, asked) | dict.fromkeys(NO, denied if asked == Quality.MEASURED else Quality.MEASURED)
    # E is "effettivo" beside S for "stimato", but "estimated" beside A for "actual".
    is_italian = not used & {"a", "r", "m"} and ("s" in used or says(heading, ITALIAN))
    return LETTERS | {"e": Quality.MEASURED if is_italian else Quality.ESTIMATED}
