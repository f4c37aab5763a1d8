from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from django.core.management.base import CommandParser

from curves import wording
from curves.files.contents import Contents, PointReadings
from curves.files.disk import bytes_of
from curves.files.read import read_file
from curves.rules.clock import quarter_start
from curves.rules.readings import Quality, Readings
from curves.rules.units import to_kwh
from portal.management.base import OrobieCommand
from portal.management.file_options import add_file_options, answers_from

MOST_GAPS_SHOWN = 20


class Command(OrobieCommand):
    help = "Print what a file of readings or prices reads as. Nothing is stored."
    uses_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="CSV, Excel, XML or a zip of them")
        add_file_options(parser)

    def run(self, **options: Any) -> None:
        path = options["file"]
        with self.waiting("Reading"):
            contents = read_file(bytes_of(path), path.name, answers_from(options))
        if contents.prices:
            rows = ((stamp(price.quarter), price.eur_mwh) for price in contents.prices)
            self.print_table(["start", "eur_mwh"], rows)
        else:
            self.print_readings(contents)
        self.say(f"Layout: {contents.layout}.")
        for point in contents.points:
            for line in summary(point.readings):
                self.say(f"{point.point_code}: {line}" if point.point_code else line)
        for line in [*beside_curves(contents), *contents.passed_over]:
            self.say(line)
        for warning in contents.warnings:
            self.say(f"Warning: {warning}")

    def print_readings(self, contents: Contents) -> None:
        points = contents.points
        first = 0 if len(points) > 1 else 1
        last = 4 if any((point.readings.quality == Quality.ESTIMATED).any() for point in points) else 3
        # A progress bar would run through rows printed on the same screen.
        shown = points if self.stdout.isatty() else self.progress(points, "Printing")
        rows = (row[first:last] for point in shown for row in rows_of(point))
        self.print_table(["point", "start", "kwh", "quality"][first:last], rows)


@cache
def stamp(quarter: int) -> str:
    return quarter_start(quarter).isoformat(timespec="minutes")


def rows_of(point: PointReadings) -> Iterator[tuple[object, ...]]:
    """An hour that was read as one value is put together again."""
    readings = point.readings.without_cancelled()
    if not len(readings):
        return
    interval = np.where(readings.by_hour, readings.quarter // 4 * 4, readings.quarter)
    starts = np.flatnonzero(np.diff(interval, prepend=interval[0] - 1))
    energy_wh = np.add.reduceat(readings.energy_wh, starts)
    estimated = readings.quality[starts] == Quality.ESTIMATED
    for quarter, wh, is_estimated in zip(readings.quarter[starts].tolist(), energy_wh, estimated, strict=True):
        yield point.point_code, stamp(quarter), to_kwh(wh), "estimated" if is_estimated else "measured"


def beside_curves(contents: Contents) -> Iterator[str]:
    for register in contents.registers:
        shown = ", ".join(f"{band} {kwh:,.3f} kWh".strip() for band, kwh in register.kwh.items()) or "cancelled"
        yield f"{register.point_code}: Registers at the end of {wording.day(register.day)}: {shown}."
    for found in contents.totals:
        used = ", ".join(f"{total.band} {total.quantity:,.3f} kWh".strip() for total in found.totals)
        yield f"{found.point_code}: Totals of {wording.days(found.totals[0].period)}: {used}."
    for power in (each for each in contents.maxima if each.kw):
        yield f"{power.point_code}: Stated maximum of {power.month:%m/%Y}: {power.kw:,.3f} kW."


def summary(readings: Readings) -> Iterator[str]:
    standing = readings.without_cancelled()
    if len(standing):
        yield f"{wording.kwh(standing.energy_wh.sum())}, {wording.days(standing.period)}."
    if cancelled := len(readings) - len(standing):
        yield f"Quarter-hours cancelled, and not printed: {cancelled:,}."
    gaps = standing.gaps()
    yield from (f"Gap {wording.gap(gap)}." for gap in gaps[:MOST_GAPS_SHOWN])
    if more := len(gaps[MOST_GAPS_SHOWN:]):
        yield f"More gaps: {more:,}."
