"""The curves of an SII flow: an element for each day, with an attribute for each quarter-hour."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from curves.files.layouts.collected import Collected
from curves.files.layouts.days import OCTOBER_SUMMER, OCTOBER_WINTER, SLOTS, hours_in, quarter_at
from curves.files.layouts.elements import Element, attributes_of, line_of, name_of
from curves.files.layouts.figures import Figures
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import NO_VALUE

ACTIVE = "ea"
REACTIVE = ("er", "eri", "erc")
"""Inductive drawn, inductive fed and capacitive fed."""
ATTRIBUTES = {f"e{slot + 1}": slot for slot in SLOTS}
PARTS = {(24, "0"): SLOTS, (23, "0"): SLOTS, (23, "1"): SLOTS, (25, "2"): OCTOBER_SUMMER, (25, "3"): OCTOBER_WINTER}
"""The slots that an element holds, by the hours in its day and its `Dst`."""


@dataclass
class Curves:
    collected: Collected
    figures: Figures

    def read(self, elements: list[Element], period: Period, constant: Decimal) -> dict[int, int]:
        """Wh or varh, by quarter-hour."""
        curve: dict[int, int] = {}
        for element in elements:
            with self.collected.problems.at(self.collected.file, line_of(element)):
                curve |= self._day_curve(element, day_of(element, period), constant)
        return {quarter: value for quarter, value in curve.items() if value != NO_VALUE}

    def _day_curve(self, element: Element, day: date, constant: Decimal) -> dict[int, int]:
        attributes, curve = attributes_of(element), {}
        dst = attributes.get("dst") or "0"
        if (slots := PARTS.get((hours_in(day), dst))) is None:
            cause = _(
                "Dst %(dst)s does not fit %(day)s, which has %(hours)s hours. Ask the distributor for a new file."
            )
            raise Refusal(cause % {"dst": dst[:40], "day": f"{day:%d/%m/%Y}", "hours": hours_in(day)})
        for key, text in attributes.items():
            if not re.fullmatch(r"e\d+", key):
                continue
            try:
                energy_wh, slot = self.figures.wh(text, constant), ATTRIBUTES.get(key, -1)
                quarter = quarter_at(day, slot, repeated=slots == OCTOBER_WINTER) if slot in slots else None
                if quarter is not None:
                    curve[quarter] = energy_wh
                elif energy_wh > 0:
                    raise Refusal(_("This quarter-hour does not exist with Dst %(dst)s.") % {"dst": dst})
            except Refusal as refusal:
                self.collected.problems.add(self.collected.file, line_of(element), str(refusal), key.upper())
        return curve


def days_named(parent: Element, name: str) -> list[Element]:
    return [each for each in parent.iter() if name_of(each) == name]


def day_of(element: Element, period: Period) -> date:
    text = (element.text or "").strip()
    if not text and period.day_count == 1:
        return period.start
    try:
        return period.start.replace(day=int(text))
    except (ValueError, OverflowError):
        cause = _("“%(text)s” is not a day of %(month)s.")
        raise Refusal(cause % {"text": text[:40], "month": f"{period.start:%m/%Y}"}) from None
