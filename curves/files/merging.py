"""Several sheets, or the files of a zip, read as one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from django.utils.translation import gettext as _

from curves import wording
from curves.files.codes import same_point
from curves.files.contents import Contents, PointReadings
from curves.files.merging_prices import merged_prices
from curves.files.meter_registers import standing_registers, totals_between
from curves.files.problems import Problems
from curves.refusals import Refusal
from curves.rules.clock import Ints, quarter_start
from curves.rules.readings import NO_VALUE, ORIGINAL, Quality, Readings, strength


@dataclass(frozen=True)
class Part:
    name: str
    contents: Contents
    corrects: bool = False


def merged(parts: Sequence[Part]) -> Contents:
    """Corrections replace originals, and measurements replace estimates. Any other disagreement is refused."""
    if len(parts) == 1 and all(_code_of(point) == point.point_code for point in parts[0].contents.points):
        return parts[0].contents
    parts = sorted(parts, key=lambda part: part.corrects)
    every = [part.contents for part in parts]
    if any(each.points or each.registers for each in every) and any(each.prices for each in every):
        raise Refusal(_("This file holds both readings and prices. Import them separately."))
    by_code: dict[str | None, list[tuple[Part, PointReadings]]] = defaultdict(list)
    for part in parts:
        for point in part.contents.points:
            by_code[_code_of(point)].append((part, point))
    problems = Problems()
    whole = Contents(
        layout=", ".join(dict.fromkeys(each.layout for each in every)),
        from_distributor=all(each.from_distributor for each in every),
        heading=next((each.heading for each in every if each.heading), ""),
        points=[_point(code, found, problems) for code, found in by_code.items()],
        prices=merged_prices(((part.name, part.contents.prices) for part in parts), problems),
        warnings=list(dict.fromkeys(warning for each in every for warning in each.warnings)),
        registers=[register for each in every for register in each.registers],
        maxima=[power for each in every for power in each.maxima],
        passed_over=[note for each in every for note in each.passed_over],
    )
    problems.refuse_if_any()
    return settled(whole)


def settled(contents: Contents) -> Contents:
    """With only the registers and maxima that stand, and the totals that those registers amount to."""
    registers = standing_registers(contents.registers)
    weakest_first = sorted(contents.maxima, key=lambda each: (each.revision, not each.estimated, each.kw))
    maxima = {(each.point_code, each.month): each for each in weakest_first}
    return replace(
        contents, registers=registers, totals=totals_between(registers), maxima=[maxima[key] for key in sorted(maxima)]
    )


def _code_of(point: PointReadings) -> str | None:
    return point.point_code and same_point(point.point_code)


def _point(code: str | None, found: Sequence[tuple[Part, PointReadings]], problems: Problems) -> PointReadings:
    every = Readings.joined([each for _part, point in found for each in (point.corrected, point.readings)])
    return PointReadings(code, _readings(found, problems), found[0][1].where, corrected=every.beneath_estimates())


def _readings(found: Sequence[tuple[Part, PointReadings]], problems: Problems) -> Readings:
    parts = [part for part, _point in found]
    readings = Readings.joined([point.readings for _part, point in found])
    owner = np.repeat(np.arange(len(found)), [len(point.readings) for _part, point in found])
    corrects = np.array([part.corrects for part in parts])[owner]
    revision = np.where(corrects, readings.revision.clip(min=ORIGINAL + 1), readings.revision)
    # Corrections that nothing else tells apart go by the order of their files.
    rank = strength(revision, readings.quality) * len(found) + np.where(revision > ORIGINAL, owner, 0)
    order = np.lexsort((rank, readings.quarter))
    readings, owner, rank = readings[order], owner[order], rank[order]
    last = np.searchsorted(readings.quarter, readings.quarter, side="right") - 1
    clashes = (rank == rank[last]) & (readings.energy_wh != readings.energy_wh[last])
    first_clashes: dict[tuple[int, int], int] = {}
    for at in np.flatnonzero(clashes):
        first_clashes.setdefault((owner[at], owner[last[at]]), int(readings.quarter[at]))
    for (earlier, later), quarter in first_clashes.items():
        problems.add(parts[later].name, None, _disagreement(parts[earlier].name, quarter))
    return _with_reactive_kept(readings)[np.unique(last)]


def _with_reactive_kept(readings: Readings) -> Readings:
    """A value that gives no reactive energy keeps that of the one it replaces, as it does across imports."""
    is_fresh = (np.diff(readings.quarter, prepend=-1) > 0) | (readings.quality == Quality.CANCELLED)

    def kept(values: Ints) -> Ints:
        return values[np.maximum.accumulate(np.where(is_fresh | (values != NO_VALUE), np.arange(len(values)), 0))]

    return replace(
        readings,
        reactive_varh=kept(readings.reactive_varh),
        fed_reactive_varh=kept(readings.fed_reactive_varh),
        capacitive_varh=kept(readings.capacitive_varh),
    )


def _disagreement(other_name: str, quarter: int) -> str:
    cause = _("%(file)s has another value for %(moment)s. Import them one at a time, the right one last.")
    return cause % {"file": other_name, "moment": wording.moment(quarter_start(quarter))}
