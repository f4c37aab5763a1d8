"""The hourly flows of the Sistema Informativo Integrato: PDO and PDO2G, and their corrections RFO and RFO2G."""

import re
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from curves.files.contents import Contents
from curves.files.dates import parse_date
from curves.files.layouts.collected import CANCELLING_REASON, Collected, Value, point_code_of, quality_of
from curves.files.layouts.days import OCTOBER_SUMMER, OCTOBER_WINTER, SLOTS, hours_in, quarter_at
from curves.files.layouts.elements import Element, children, line_of, name_of, text_of
from curves.files.layouts.figures import Figures
from curves.files.problems import Problems
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import NO_VALUE

FLOWS = ("PDO", "PDO2G", "RFO", "RFO2G")
ACTIVE = "ea"
CURVES = (ACTIVE, "er", "eri")
"""Active energy, and reactive energy drawn and fed."""
ATTRIBUTES = {f"e{slot + 1}": slot for slot in SLOTS}
PARTS = {(24, "0"): SLOTS, (23, "0"): SLOTS, (23, "1"): SLOTS, (25, "2"): OCTOBER_SUMMER, (25, "3"): OCTOBER_WINTER}
"""The slots that an element holds, by the hours in its day and its `Dst`."""


def read(root: Element, name: str) -> Contents | None:
    if name_of(root) != "flussomisure":
        return None
    code = _attributes(root).get("codflusso", "").upper()
    if code not in FLOWS:
        cause = _("%(file)s is the SII flow “%(flow)s”. Only PDO, PDO2G, RFO and RFO2G can be imported.")
        raise Refusal(cause % {"file": name, "flow": code[:40]})
    cells = (text for each in root.iter() if name_of(each) in CURVES for text in _attributes(each).values())
    flow = Flow(Collected(name, Problems()), Figures(cells, ",."))
    for block in children(root, "datipod"):
        with flow.collected.problems.at(name, line_of(block)):
            flow.add_point(block)
    return flow.collected.contents(f"SII {code}")


@dataclass
class Flow:
    collected: Collected
    figures: Figures

    def add_point(self, block: Element) -> None:
        point, period = point_code_of(text_of(block, "pod")), _period_of(block)
        if text_of(block, "motivazione") == CANCELLING_REASON:
            named = [each for each in block.iter() if name_of(each) == ACTIVE]
            for days in [Period.day_of(_day_of(each, period)) for each in named] or [period]:
                self.collected.cancel(point, days, line_of(block))
            return
        factor = text_of(block, "ka")
        if factor and not re.fullmatch(r"0*1([.,]0*)?", factor):
            warning = _("%(point)s has Ka %(factor)s. Its values were not multiplied: check them against a bill.")
            self.collected.warn(line_of(block), warning % {"point": point, "factor": factor[:40]})
        for measure in children(block, "misura", "curva"):
            quality = quality_of(text_of(measure, "tipodato") or text_of(block, "tipodato"))
            active, drawn, fed = (self._curve(measure, name, period) for name in CURVES)
            for quarter, energy_wh in active.items():
                value = Value(energy_wh, quality, drawn.get(quarter, NO_VALUE), fed.get(quarter, NO_VALUE))
                self.collected.put(point, quarter, value, line_of(block))

    def _curve(self, measure: Element, name: str, period: Period) -> dict[int, int]:
        curve: dict[int, int] = {}
        for element in measure.iter():
            if name_of(element) == name:
                with self.collected.problems.at(self.collected.file, line_of(element)):
                    curve |= self._day_curve(element, _day_of(element, period))
        return curve

    def _day_curve(self, element: Element, day: date) -> dict[int, int]:
        attributes, curve = _attributes(element), {}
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
                energy_wh, slot = self.figures.wh(text), ATTRIBUTES.get(key, -1)
                quarter = quarter_at(day, slot, repeated=slots == OCTOBER_WINTER) if slot in slots else None
                if quarter is not None:
                    curve[quarter] = energy_wh
                elif energy_wh > 0:
                    raise Refusal(_("This quarter-hour does not exist with Dst %(dst)s.") % {"dst": dst})
            except Refusal as refusal:
                self.collected.problems.add(self.collected.file, line_of(element), str(refusal), key.upper())
        return curve


def _attributes(element: Element) -> dict[str, str]:
    return {str(key).lower(): str(text).strip() for key, text in element.items()}


def _period_of(block: Element) -> Period:
    """The day that a daily flow is about, or else the month."""
    day, month = text_of(block, "datamisura"), text_of(block, "meseanno")
    try:
        return Period.day_of(parse_date(day)) if day else Period.month_of(parse_date(f"01/{month}"))
    except ValueError:
        cause = _("“%(text)s” is neither a MeseAnno like 01/2026 nor a DataMisura like 31/01/2026.")
        raise Refusal(cause % {"text": (day or month)[:40]}) from None


def _day_of(element: Element, period: Period) -> date:
    text = (element.text or "").strip()
    if not text and period.day_count == 1:
        return period.start
    try:
        return period.start.replace(day=int(text))
    except (ValueError, OverflowError):
        cause = _("“%(text)s” is not a day of %(month)s.")
        raise Refusal(cause % {"text": text[:40], "month": f"{period.start:%m/%Y}"}) from None
