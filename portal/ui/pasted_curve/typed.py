"""Energy as a person types it into the grid. static/js/editor/numbers.js reads it the same way."""

import re
from decimal import Decimal
from enum import Enum, auto

from curves.rules.units import to_kwh, to_wh

OTHER_MARK = {",": ".", ".": ","}
WH_PLACES = 3


class Fault(Enum):
    EMPTY = auto()
    NOT_A_NUMBER = auto()
    AMBIGUOUS = auto()
    TOO_FINE = auto()


def write_kwh(energy_wh: int, decimal_mark: str) -> str:
    """Exact, and without thousands marks, so that it always reads back as itself."""
    return f"{to_kwh(energy_wh).normalize():f}".replace(".", decimal_mark)


def read_wh(typed: str, decimal_mark: str) -> int | Fault:
    """Phone keypads offer only one mark, so the other language's is taken too wherever it cannot mean thousands.

    Nobody pads decimals to 30.000, and `write_kwh` never does, so that may be thousands in either language.
    """
    if not (text := typed.strip()):
        return Fault.EMPTY
    sign, text = (-1, text[1:]) if text[0] in "-\N{MINUS SIGN}" else (1, text)
    other = OTHER_MARK[decimal_mark]
    thousands = rf"[1-9][0-9]{{0,2}}(?:[{other}][0-9]{{3}})"
    if re.fullmatch(thousands, text) or re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{2}0", text):
        return Fault.AMBIGUOUS
    if re.fullmatch(rf"{thousands}+(?:[{decimal_mark}][0-9]*)?", text):
        text = text.replace(other, "")
    if not (match := re.fullmatch(r"(?=[.,]?[0-9])([0-9]{0,10})(?:[.,]([0-9]*))?", text)):
        return Fault.NOT_A_NUMBER
    whole, fraction = match[1], (match[2] or "").rstrip("0")
    if len(fraction) > WH_PLACES:
        return Fault.TOO_FINE
    return sign * to_wh(Decimal(f"0{whole}.{fraction}"))
