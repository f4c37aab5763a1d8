from argparse import ArgumentTypeError
from collections.abc import Iterator
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from curves.files.contents import PointReadings
from curves.files.disk import bytes_of
from curves.files.read import read_file
from curves.planning.suggest import civil_holidays, suggest_from_readings
from curves.refusals import Refusal
from curves.rules.clock import WEEK, Period, monday_of
from curves.rules.suggestion import HISTORY, known_by_wednesday
from curves.rules.units import to_kwh, to_wh
from portal.book.curves import DAYS, HOURS
from portal.management.base import OrobieCommand, iso_date
from portal.management.file_options import add_file_options, answers_from


def monday(text: str) -> date:
    if (day := iso_date(text)) != monday_of(day):
        raise ArgumentTypeError(f"{day} is not a Monday. That week starts on {monday_of(day)}.")
    return day


def power_wh(text: str) -> int:
    try:
        if 0 < (power_kw := Decimal(text)) < 10**9:
            return to_wh(power_kw)
    except InvalidOperation:
        pass
    raise ArgumentTypeError(f"{text!r} is not a power. Write kW above zero, with a decimal point.")


class Command(OrobieCommand):
    help = "Print the suggested curve of some weeks, each from a file's readings before the Wednesday of its deadline."
    uses_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", type=Path, metavar="FILE", help="a file of readings, in any layout that `inspect` reads"
        )
        parser.add_argument(
            "--max-power-kw",
            dest="max_wh",
            type=power_wh,
            metavar="N",
            required=True,
            help="no hour is suggested above this",
        )
        parser.add_argument(
            "--from", type=monday, metavar="MONDAY", required=True, help="the first week, as 2026-01-05"
        )
        parser.add_argument("--to", type=monday, metavar="MONDAY", required=True, help="the last week")
        parser.add_argument(
            "--holidays", default="IT", metavar="PLACE", help="a country or region, such as DE-BW (default: IT)"
        )
        parser.add_argument(
            "--point", metavar="CODE", default="POINT", help="the code to print, if the file names none"
        )
        add_file_options(parser)

    def run(self, **options: Any) -> None:
        path, weeks = options["file"], Period(options["from"], options["to"] + WEEK)
        if not weeks:
            raise Refusal("--to is before --from. Give the first week with --from, and the last with --to.")
        try:
            holidays = civil_holidays(options["holidays"], Period(weeks.start - HISTORY - WEEK, weeks.end))
        except NotImplementedError:
            raise Refusal(f"No holidays are known for {options['holidays']}. Name one such as IT or DE-BW.") from None
        if not (points := read_file(bytes_of(path), path.name, answers_from(options)).points):
            raise Refusal(f"{path.name} holds prices. Give a file of readings.")
        rows = [row for point in points for row in self.rows(point, weeks, holidays, options)]
        self.print_table(["point", "week", "day", *HOURS], rows)

    def rows(
        self, point: PointReadings, weeks: Period, holidays: dict[date, str], options: dict[str, Any]
    ) -> Iterator[list[object]]:
        for week in self.progress(weeks.weeks(), "Suggesting"):
            if (proposal := suggest_from_readings(point.readings, week.start, holidays)) is None:
                past = known_by_wednesday(week.start)
                raise Refusal(
                    f"The week of {week.start} needs readings between {past.start} and {past.last_day},"
                    " and the file has none. Choose other weeks with --from and --to."
                )
            for day, hours_wh in zip(DAYS, proposal.values_wh.clip(max=options["max_wh"]).reshape(7, 24), strict=True):
                yield [point.point_code or options["point"], week.start, day, *map(to_kwh, hours_wh)]
