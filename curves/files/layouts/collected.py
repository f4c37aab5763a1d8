"""A distributor's readings, gathered from rows that may come in any order and more than once."""

import re
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from curves.files.codes import same_point
from curves.files.contents import Contents, PointReadings
from curves.files.problems import Problems, place
from curves.refusals import Refusal
from curves.rules.clock import Period, quarter_start
from curves.rules.readings import NO_VALUE, ORIGINAL, Quality, Readings

QUALITIES = {"": Quality.MEASURED, "E": Quality.MEASURED, "S": Quality.ESTIMATED}
CANCELLING_REASON = "3"
"""The `Motivazione` with which a distributor takes back readings sent in error."""


class Value(NamedTuple):
    energy_wh: int
    quality: Quality = Quality.MEASURED
    reactive_varh: int = NO_VALUE
    fed_reactive_varh: int = NO_VALUE
    capacitive_varh: int = NO_VALUE
    revision: int = NO_VALUE


def point_code_of(text: str) -> str:
    if not re.fullmatch(r"[A-Z0-9]{1,32}", code := text.upper()):
        raise Refusal(_("“%(text)s” is not a point code, such as IT001E12345678.") % {"text": text[:40]})
    return same_point(code)


def quality_of(text: str) -> Quality:
    if text.upper() not in QUALITIES:
        raise Refusal(_("“%(text)s” is neither E (measured) nor S (estimated).") % {"text": text[:40]})
    return QUALITIES[text.upper()]


@dataclass
class Collected:
    file: str
    problems: Problems
    warnings: list[str] = field(default_factory=list)
    _values: dict[str | None, dict[int, tuple[Value, int]]] = field(default_factory=dict)
    _clashes: set[tuple[int, int]] = field(default_factory=set)

    def put(self, point: str | None, quarter: int, value: Value, line: int) -> None:
        """For layouts in which a later value corrects an earlier one."""
        if value.energy_wh != NO_VALUE:
            self._values.setdefault(point, {})[quarter] = (value, line)

    def add(self, point: str | None, quarter: int, value: Value, line: int) -> None:
        """For layouts whose order means nothing: the stronger value stands, and repeats of an original must agree."""
        earlier, earlier_line = self._values.get(point, {}).get(quarter, (None, 0))
        if earlier is None or (value.revision, -value.quality) > (earlier.revision, -earlier.quality):
            self.put(point, quarter, value, line)
        elif (value.revision, value.quality) == (earlier.revision, earlier.quality):
            if value.revision > ORIGINAL:
                self.put(point, quarter, value, line)
            elif value.energy_wh not in (earlier.energy_wh, NO_VALUE):
                self._clash(quarter, earlier_line, line)

    def cancel(self, point: str, period: Period, line: int, revision: int = NO_VALUE) -> None:
        keep = self.put if revision == NO_VALUE else self.add
        for quarter in period.quarters():
            keep(point, quarter, Value(0, Quality.CANCELLED, revision=revision), line)

    def warn(self, line: int, warning: str) -> None:
        self.warnings.append(f"{place(self.file, line)}: {warning}")

    def warn_of_gap(self, line: int, day: date) -> None:
        warning = _("%(day)s is left as a gap: the clocks changed, and the file does not show which hour is which.")
        self.warn(line, warning % {"day": f"{day:%d/%m/%Y}"})

    def contents(self, layout: str) -> Contents:
        self.problems.refuse_if_any()
        if not self._values:
            raise Refusal(*self.warnings, _("%(file)s holds no readings. Download it again.") % {"file": self.file})
        return Contents(layout, from_distributor=True, points=self.points(), warnings=self.warnings)

    def points(self) -> list[PointReadings]:
        return [self._readings_of(point) for point in self._values]

    def _clash(self, quarter: int, earlier_line: int, line: int) -> None:
        if (earlier_line, line) not in self._clashes:
            self._clashes.add((earlier_line, line))
            cause = _("Line %(line)s gives another value for %(time)s. Keep only the right one.")
            time = f"{quarter_start(quarter):%d/%m/%Y %H:%M}"
            self.problems.add(self.file, line, cause % {"line": earlier_line, "time": time})

    def _readings_of(self, point: str | None) -> PointReadings:
        rows = sorted((quarter, *value, line) for quarter, (value, line) in self._values[point].items())
        quarter, energy_wh, quality, drawn, fed, capacitive, revision, lines = np.array(rows, np.int64).T
        readings = Readings.of(
            quarter,
            energy_wh,
            quality=quality,
            reactive_varh=drawn,
            fed_reactive_varh=fed,
            capacitive_varh=capacitive,
            revision=revision,
        )
        return PointReadings(point, readings.with_estimates_ranked(), place(self.file, int(lines.min())))
