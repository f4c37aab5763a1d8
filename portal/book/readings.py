"""The readings folder of a book."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from curves.files.contents import Ambiguous, Answers, Contents, PointReadings
from curves.files.disk import bytes_of, opened
from curves.files.read import read_file
from curves.models import SupplyPoint
from curves.readings.history import pack_history
from curves.readings.packing import Row, unpack
from curves.readings.series import read_record
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import Readings, Source
from portal.book.deliveries import Delivery
from portal.book.spool import Spool


@dataclass(frozen=True)
class BookReadings:
    """What one file says of one point."""

    where: str
    rows: list[Row]
    if_hourly: list[Row] | None = None
    """The other way to read a few rows that are all on the hour."""


def read_readings(path: Path, name: str, by_point: Spool[BookReadings]) -> Delivery | None:
    """Return the rest of the file, if it is a distributor's."""
    # Imported here to keep Polars out of start-up.
    from curves.files.own_export import Unusual, read_points

    with suppress(Unusual), opened(path) as file:
        by_point.add_all(_packed(name, point, point) for point in read_points(file, name))
        return None
    contents, hourly = _of_any_layout(bytes_of(path), name)
    by_point.add_all(_packed(name, each, other) for each, other in zip(contents.points, hourly.points, strict=True))
    return Delivery.of(path, contents) if contents.from_distributor else None


def _of_any_layout(data: bytes, name: str) -> tuple[Contents, Contents]:
    try:
        contents = hourly = read_file(data, name)
    except Ambiguous as ambiguous:
        # Under a book's own headings, each value is its interval's by definition.
        is_ours = {"start", "kwh"} <= set(ambiguous.heading.split(","))
        questions = [each for each in ambiguous.questions if not (is_ours and each.option == "values")]
        if any(question.option != "minutes" or "60" not in question.choices for question in questions):
            way_out = "A book takes no options: import this file by itself, or write it as point,start,kwh,quality."
            raise Refusal(*(f"{question.text} {way_out}" for question in questions)) from None
        contents, hourly = (
            read_file(data, name, Answers(minutes=minutes if questions else None, values="interval"))
            for minutes in (15, 60)
        )
    if not (contents.points or contents.from_distributor) or not all(each.point_code for each in contents.points):
        raise Refusal("This file does not give readings of a named point. Write it as point,start,kwh,quality.")
    return contents, hourly


def _packed(name: str, point: PointReadings, hourly: PointReadings) -> tuple[str, BookReadings]:
    if_hourly = pack_history(hourly.readings) if len(hourly.readings) != len(point.readings) else None
    rows = [*pack_history(point.corrected), *pack_history(point.readings)]
    return str(point.point_code), BookReadings(point.where or name, rows, if_hourly)


def joined(point: SupplyPoint, parts: list[BookReadings]) -> list[Row]:
    """Rows too few to show their interval take that of the point's nearest readings, in the book or already stored."""
    certain = [row for part in parts if part.if_hourly is None for row in part.rows]
    return [row for part in parts for row in _settled(point, part, certain)]


def _settled(point: SupplyPoint, part: BookReadings, certain: list[Row]) -> list[Row]:
    if part.if_hourly is None:
        return part.rows
    by_quarter = unpack(part.rows)
    known = Readings.joined([unpack(certain), _stored_near(point, by_quarter.period)])
    if not len(known):
        raise Refusal(
            f"The rows of {part.where} are on the hour, and too few to show whether each is an hour or a quarter-hour. "
            "Add a column called minutes, with 60 or 15."
        )
    doubtful = np.setdiff1d(unpack(part.if_hourly).quarter, by_quarter.quarter)[0]
    return part.if_hourly if known.by_hour[np.abs(known.quarter - doubtful).argmin()] else part.rows


def _stored_near(point: SupplyPoint, period: Period) -> Readings:
    """The distributor's readings of the period's first day, or else of the nearest day before or after it."""
    days = point.reading_days.filter(source=Source.DISTRIBUTOR, batch__withdrawn_at=None).order_by("date")
    dates = days.values_list("date", flat=True)
    day = dates.filter(date__lte=period.start).last() or dates.first() or period.start
    record = read_record(point, Period.day_of(day))
    return record[record.source == Source.DISTRIBUTOR].in_order()
