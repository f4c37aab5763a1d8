"""The metering flows of the Sistema Informativo Integrato, after version 1.8 of its specification."""

from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext as _

from curves import wording
from curves.files.contents import Contents, Register, StatedPower
from curves.files.layouts.collected import Collected, Value
from curves.files.layouts.elements import Element, attributes_of, children, line_of, name_of
from curves.files.layouts.figures import Figures
from curves.files.layouts.sii_blocks import Block, number_in
from curves.files.layouts.sii_curves import ACTIVE, REACTIVE, Curves, day_of, days_named
from curves.files.merging import settled
from curves.files.problems import Problems, place
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import Period
from curves.rules.readings import NO_VALUE, Quality

KINDS = ("PDO", "PNO", "VNO", "SNM", "RFO", "RNO", "RNV", "RSN")
"""Hourly, not hourly, change of holder and change of supplier, and then the correction of each."""
FLOWS = tuple(kind + meter for kind in KINDS for meter in ("", "2G"))
WITH_CURVES = ("PDO", "PDO2G", "PNO2G", "VNO2G", "RFO", "RFO2G", "RNO2G", "RNV2G")
BANDS = ("F1", "F2", "F3")
OTHER_BANDS = ("F4", "F5", "F6")


def read(root: Element, name: str) -> Contents | None:
    if name_of(root) != "flussomisure":
        return None
    code = attributes_of(root).get("codflusso", "").upper()
    if code not in FLOWS:
        note = _("%(file)s was passed over: the SII flow “%(flow)s” is not one that Orobie reads.")
        return Contents("SII", from_distributor=True, passed_over=[note % {"file": name, "flow": code[:40]}])
    curves = (each for each in root.iter() if name_of(each) in (ACTIVE, *REACTIVE))
    cells = (text for each in curves for text in attributes_of(each).values())
    flow = Flow(Collected(name, Problems()), Figures(cells, ",."), code)
    for block in children(root, "datipod"):
        with flow.collected.problems.at(name, line_of(block)):
            flow.add_point(block)
    return flow.contents()


@dataclass
class Flow:
    collected: Collected
    figures: Figures
    code: str = "PDO"
    registers: list[Register] = field(default_factory=list)
    maxima: list[StatedPower] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)

    def add_point(self, block: Element) -> None:
        about = Block.of(block, self.code)
        if about.cancels:
            self._cancel(about)
        elif measures := children(block, "misura", "curva"):
            for measure in measures:
                self._add_measure(about, measure)
        elif children(block, "consumo"):
            self._pass_over(about, _("It states a flat-rate or reconstructed consumption. Enter that as a total."))
        else:
            self._pass_over(about, _("It holds no readings."))

    def contents(self) -> Contents:
        self.collected.problems.refuse_if_any()
        found = Contents(f"SII {self.code}", from_distributor=True, points=self.collected.points())
        found.registers, found.maxima, found.passed_over = self.registers, self.maxima, self.passed_over
        if not (found.points or found.registers or found.passed_over):
            note = _("%(file)s was passed over: this flow “%(flow)s” names no point.")
            found.passed_over = [note % {"file": self.collected.file, "flow": self.code}]
        return settled(found)

    def _cancel(self, block: Block) -> None:
        if self.code in WITH_CURVES:
            named = [Period.day_of(day_of(each, block.period)) for each in days_named(block.element, ACTIVE)]
            for days in named or [block.period]:
                self.collected.cancel(block.point, days, block.line, block.revision)
            month = Period.month_of(block.period.start)
            if {day for days in named or [block.period] for day in days.days()} == set(month.days()):
                where = place(self.collected.file, block.line)
                self.maxima.append(StatedPower(block.point, month.start, Decimal(0), where, True, block.revision))
        elif block.is_hourly_point:
            self._pass_over(block, _("It has only the registers of a meter whose curve is billed."))
        if not block.is_hourly_point:
            self._put_register(block, {}, Quality.CANCELLED)

    def _add_measure(self, block: Block, measure: Element) -> None:
        if not block.is_validated(measure):
            self._pass_over(block, _("The distributor has not validated its values (Validato N)."))
        elif (constant := block.constant("ka")) is None:
            self._pass_over(block, _("Its constant Ka is zero or missing. Ask the distributor for a new file."))
        elif self._add_curve(block, measure, constant) or self._add_register(block, measure, constant):
            self._add_power(block, measure)

    def _add_curve(self, block: Block, measure: Element, constant: Decimal) -> bool:
        curves, quality = Curves(self.collected, self.figures), block.quality(measure)
        active = curves.read(days_named(measure, ACTIVE), block.period, constant)
        reactive_days = [days_named(measure, name) for name in REACTIVE]
        if (reactive_constant := block.constant("kr")) is None and active and any(reactive_days):
            self._pass_over(block, _("Only its reactive energy is left out, because Kr is zero or missing."))
        reactive = [
            curves.read(days, block.period, reactive_constant) if reactive_constant else {} for days in reactive_days
        ]
        for quarter, energy_wh in active.items():
            drawn, fed, capacitive = (curve.get(quarter, NO_VALUE) for curve in reactive)
            value = Value(energy_wh, quality, drawn, fed, capacitive, block.revision)
            self.collected.add(block.point, quarter, value, block.line)
        return bool(active)

    def _add_register(self, block: Block, measure: Element, constant: Decimal) -> bool:
        tags = {band: f"ea{band.lower()}" for band in (*BANDS, *OTHER_BANDS)} | {ALL_HOURS: "eam"}
        shown = {band: value for band, tag in tags.items() if (value := number_in(measure, tag)) is not None}
        bands = [ALL_HOURS] if ALL_HOURS in shown else BANDS
        if not shown:
            self._pass_over(block, _("It holds no readings."))
        elif block.is_hourly_point:
            self._pass_over(block, _("It has only the registers of a meter whose curve is billed."))
        elif any(band not in shown for band in bands) or any(shown[band] for band in shown.keys() - bands):
            self._pass_over(block, _("Its registers are not F1, F2 and F3, nor a single one. Enter its totals."))
        else:
            kwh = {band: shown[band] * constant for band in bands}
            self._put_register(block, kwh, block.quality(measure), constant)
            return True
        return False

    def _put_register(
        self, block: Block, kwh: dict[str, Decimal], quality: Quality, constant: Decimal | None = None
    ) -> None:
        day, is_estimated = block.period.last_day, quality == Quality.ESTIMATED
        where = place(self.collected.file, block.line)
        self.registers.append(Register(block.point, day, kwh, is_estimated, block.revision, where, constant))

    def _add_power(self, block: Block, measure: Element) -> None:
        by_band = (number_in(measure, f"pot{band.lower()}") or 0 for band in (*BANDS, *OTHER_BANDS, "M"))
        # A zero stands for a power that was not read.
        if not (kw := number_in(measure, "potmax") or max(by_band)):
            return
        if (constant := block.constant("kp")) is None:
            self._pass_over(block, _("Only its maximum power is left out, because Kp is zero or missing."))
            return
        month, where = block.period.start.replace(day=1), place(self.collected.file, block.line)
        is_estimated = block.quality(measure) == Quality.ESTIMATED
        self.maxima.append(StatedPower(block.point, month, kw * constant, where, is_estimated, block.revision))

    def _pass_over(self, block: Block, reason: str) -> None:
        note = _("%(place)s: %(flow)s for %(point)s, %(days)s, was passed over. %(reason)s")
        known = {"flow": self.code, "point": block.point, "days": wording.days(block.period), "reason": reason}
        self.passed_over.append(note % {"place": place(self.collected.file, block.line), **known})
