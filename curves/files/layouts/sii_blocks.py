"""What a `DatiPod` block of an SII flow says of its values: whose they are, of when, and how to take them."""

import re
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from curves.files.dates import parse_date
from curves.files.layouts.collected import CANCELLING_REASON, point_code_of, quality_of
from curves.files.layouts.elements import Element, children, line_of, text_of
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import ORIGINAL, Quality

UNDATED_CORRECTION = ORIGINAL + 1
RECONSTRUCTING_REASONS = ("4", "5", "6")
"""The values of `Motivazione` for fraud, a faulty meter and an estimate made again. None is a measurement."""
SELF_READING = "A"
ONE = Decimal(1)


@dataclass(frozen=True)
class Block:
    element: Element
    flow: str
    """Its `CodFlusso`."""
    point: str
    period: Period
    reason: str
    revision: int

    @classmethod
    def of(cls, element: Element, flow: str) -> "Block":
        point, reason = point_code_of(text_of(element, "pod")), text_of(element, "motivazione").lstrip("0")
        revision = _revision_of(element) if reason or flow.startswith("R") else ORIGINAL
        return cls(element, flow, point, _period_of(element), reason, revision)

    @property
    def line(self) -> int:
        return line_of(self.element)

    @property
    def cancels(self) -> bool:
        return self.reason == CANCELLING_REASON

    @property
    def is_2g(self) -> bool:
        return self.flow.endswith("2G")

    @property
    def is_hourly_flow(self) -> bool:
        return self.flow.startswith(("PDO", "RFO"))

    @property
    def is_hourly_point(self) -> bool:
        return self.is_hourly_flow or text_of(self.element, "trattamento").upper() == "O"

    def constant(self, name: str) -> Decimal | None:
        """What to multiply by, from `ka`, `kr` or `kp`. None if it is zero, or missing where `Ka` is not 1.

        A 1G meter's power is already multiplied, and so is its energy if it is hourly (specification, page 18).
        """
        if not self.is_2g and (self.is_hourly_flow or name == "kp"):
            return ONE
        if (stated := number_in(self.element, name)) is not None:
            return stated or None
        return ONE if all(number_in(self.element, other) in (None, ONE) for other in ("ka", "kr", "kp")) else None

    def quality(self, measure: Element) -> Quality:
        if self.reason in RECONSTRUCTING_REASONS:
            return Quality.ESTIMATED
        kind = self._said_of(measure, "tipodato")
        return Quality.MEASURED if kind == SELF_READING else quality_of(kind)

    def is_validated(self, measure: Element) -> bool:
        if (mark := self._said_of(measure, "validato")) not in ("", "S", "N"):
            raise Refusal(_("Validato is “%(text)s”, which is neither S nor N.") % {"text": mark[:40]})
        return mark != "N"

    def _said_of(self, measure: Element, name: str) -> str:
        """By the measure itself, or else by the block for all its measures."""
        said = (each.text or "" for each in children(self.element, name))
        return (text_of(measure, name) or next(said, "")).strip().upper()


def number_in(parent: Element, name: str) -> Decimal | None:
    """The schema allows no sign and no thousands mark."""
    if not (text := text_of(parent, name)):
        return None
    if not re.fullmatch(r"[0-9]{1,12}([.,][0-9]{1,9})?", text):
        cause = _("%(field)s is “%(text)s”, which is not a number like 25,000.")
        raise Refusal(cause % {"field": name.capitalize(), "text": text[:40]})
    return Decimal(text.replace(",", "."))


def _revision_of(block: Element) -> int:
    if not (text := text_of(block, "datarilevazione")):
        return UNDATED_CORRECTION
    try:
        return parse_date(text).toordinal()
    except ValueError:
        raise Refusal(_("“%(text)s” is not a DataRilevazione like 31/01/2026.") % {"text": text[:40]}) from None


def _period_of(block: Element) -> Period:
    """The day that a daily flow is about, or else the month."""
    day, month = text_of(block, "datamisura"), text_of(block, "meseanno")
    try:
        return Period.day_of(parse_date(day)) if day else Period.month_of(parse_date(f"01/{month}"))
    except ValueError:
        cause = _("“%(text)s” is neither a MeseAnno like 01/2026 nor a DataMisura like 31/01/2026.")
        raise Refusal(cause % {"text": (day or month)[:40]}) from None
