"""Several sheets, or the files of a zip, read as one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from curves import wording
from curves.files.contents import Contents, PointReadings
from curves.files.merging_prices import merged_prices
from curves.files.problems import Problems
from curves.refusals import Refusal
from curves.rules.clock import quarter_start
from curves.rules.readings import NO_VALUE, Quality, Readings


@dataclass(frozen=True)
class Part:
    name: str
    contents: Contents
    corrects: bool = False


def merged(parts: Sequence[Part]) -> Contents:
    """Corrections replace originals, and measurements replace estimates. Any other disagreement is refused."""
    if len(parts) == 1:
        return parts[0].contents
    parts = sorted(parts, key=lambda part: part.corrects)
    every = [part.contents for part in parts]
    if any(each.points for each in every) and any(each.prices for each in every):
        raise Refusal(_("This file holds both readings and prices. Import them separately."))
    by_code: dict[str | None, list[tuple[Part, PointReadings]]] = defaultdict(list)
    for part in parts:
        for point in part.contents.points:
            by_code[point.point_code].append((part, point))
    problems = Problems()
    whole = Contents(
        layout=", ".join(dict.fromkeys(each.layout for each in every)),
        from_distributor=all(each.from_distributor for each in every),
        heading=next((each.heading for each in every if each.heading), ""),
        points=[PointReadings(code, _readings(found, problems), found[0][1].where) for code, found in by_code.items()],
        prices=merged_prices(((part.name, part.contents.prices) for part in parts), problems),
        warnings=list(dict.fromkeys(warning for each in every for warning in each.warnings)),
    )
    problems.refuse_if_any()
    return whole


def _readings(found: Sequence[tuple[Part, PointReadings]], problems: Problems) -> Readings:
    parts = [part for part, _point in found]
    readings = Readings.joined([point.readings for _part, point in found])
    owner = np.repeat(np.arange(len(found)), [len(point.readings) for _part, point in found])
    # The higher rank wins. Each correction has its own, so that a later one may replace an earlier.
    corrects = np.array([part.corrects for part in parts])[owner]
    rank = np.where(corrects, 2 + owner, readings.quality == Quality.MEASURED)
    order = np.lexsort((readings.reactive_varh != NO_VALUE, rank, readings.quarter))
    readings, owner, rank = readings[order], owner[order], rank[order]
    clashes = (np.diff(readings.quarter) == 0) & (np.diff(rank) == 0) & (np.diff(readings.energy_wh) != 0)
    first_clashes: dict[tuple[int, int], int] = {}
    for at in np.flatnonzero(clashes):
        first_clashes.setdefault((owner[at], owner[at + 1]), int(readings.quarter[at]))
    for (earlier, later), quarter in first_clashes.items():
        problems.add(parts[later].name, None, _disagreement(parts[earlier].name, quarter))
    return readings.in_order()


def _disagreement(other_name: str, quarter: int) -> str:
    cause = _("%(file)s has another value for %(moment)s. Import them one at a time, the right one last.")
    return cause % {"file": other_name, "moment": wording.moment(quarter_start(quarter))}
