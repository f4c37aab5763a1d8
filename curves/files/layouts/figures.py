"""The numbers of a named layout, whichever decimal mark a spreadsheet has given them."""

import re
from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from curves.files.numbers import decimal_mark_of, doubtful_mark, parse_number
from curves.refusals import Refusal
from curves.rules.readings import MAX_QUARTER_WH, NO_VALUE
from curves.rules.units import to_wh

JUST_UNDER_A_THOUSAND = re.compile(r"[1-9]\d\d")
KEPT_AS_TEXT = re.compile(r"0?|(0|\d{4,})\.\d{3}")
IMPLAUSIBLE_QUARTER_KWH = 50_000


def lost_their_point(cells: set[str], *, typed: bool) -> bool:
    """An Italian spreadsheet takes 129.600 for 129600, and leaves as text only what cannot be thousands."""
    others = [cell for cell in cells if not KEPT_AS_TEXT.fullmatch(cell)]
    if not others or not all(re.fullmatch(r"[1-9][0-9]{3,5}", cell) for cell in others):
        return False
    return typed or max(map(int, others)) > IMPLAUSIBLE_QUARTER_KWH


class Figures:
    """`marks` are the decimal marks that the layout is known to come with. A typed cell always has a point."""

    def __init__(self, cells: Iterable[str], marks: str, *, typed: bool = False) -> None:
        distinct = set(cells)
        self.typed = typed
        self.mark: str | None = decimal_mark_of(distinct)
        self.groups_thousands = any("," in cell and "." in cell for cell in distinct)
        self._known_wh: dict[tuple[str, Decimal | int], int] = {}
        if self.mark is None:
            seen = set(filter(None, map(doubtful_mark, distinct)))
            # 987 beside 1.234, and no other kind of decimal, looks like whole numbers with a thousands mark.
            if len(seen) == 1 and seen <= set(marks) and not any(map(JUST_UNDER_A_THOUSAND.fullmatch, distinct)):
                self.mark = seen.pop()

    def number(self, text: str) -> Decimal:
        try:
            return parse_number(text, self._mark_in(text))
        except ValueError:
            cause = _("“%(text)s” is not a number written like the others. Correct it, or leave the cell empty.")
            raise Refusal(cause % {"text": text[:40]}) from None

    def wh(self, text: str, constant: Decimal | int = 1) -> int:
        """From kWh, or varh from kvarh, times a meter's constant. An empty cell is `NO_VALUE`."""
        if not text:
            return NO_VALUE
        if (text, constant) not in self._known_wh:
            kwh = self.number(text) * constant
            if kwh < 0:
                raise Refusal(_("%(text)s is negative, which a meter's energy cannot be.") % {"text": text})
            if kwh * 1000 > MAX_QUARTER_WH:
                raise Refusal(_("%(text)s is too large for a quarter-hour. Check the unit.") % {"text": text})
            self._known_wh[text, constant] = to_wh(kwh)
        return self._known_wh[text, constant]

    def _mark_in(self, text: str) -> str:
        if self.typed:
            return max(".,", key=text.rfind)
        if doubtful_mark(text) not in (None, self.mark) and not (self.mark and self.groups_thousands):
            cause = _("%(text)s may have decimals or thousands. Use the file as downloaded, or remove thousands marks.")
            raise Refusal(cause % {"text": text})
        return self.mark or "."
