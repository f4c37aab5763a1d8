"""The readings folder of a book."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from curves.files.contents import Ambiguous, Answers
from curves.files.read import read_file
from curves.models import SupplyPoint
from curves.readings.series import read_record
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.readings import Readings, Source


@dataclass(frozen=True)
class BookReadings:
    """What one file says of one point."""

    point_code: str
    where: str
    readings: Readings
    if_hourly: Readings | None = None
    """The other way to read a few rows that are all on the hour."""


def read_readings(path: Path, name: str) -> list[BookReadings]:
    data = path.read_bytes()
    try:
        points = hourly = read_file(data, name).points
    except Ambiguous as ambiguous:
        if any(question.option != "minutes" or "60" not in question.choices for question in ambiguous.questions):
            way_out = "A book takes no options: import this file by itself, or write it as point,start,kwh,quality."
            raise Refusal(*(f"{question.text} {way_out}" for question in ambiguous.questions)) from None
        points, hourly = (read_file(data, name, Answers(minutes=minutes)).points for minutes in (15, 60))
    if not points or not all(each.point_code for each in points):
        raise Refusal("This file does not give readings of a named point. Write it as point,start,kwh,quality.")
    return [
        BookReadings(
            str(each.point_code),
            each.where or name,
            each.readings,
            other.readings if len(other.readings) != len(each.readings) else None,
        )
        for each, other in zip(points, hourly, strict=True)
    ]


def joined(point: SupplyPoint, parts: list[BookReadings]) -> Readings:
    """Rows too few to show their interval take that of the point's nearest readings, in the book or already stored."""
    certain = [part.readings for part in parts if part.if_hourly is None]
    return Readings.joined([_settled(point, part, certain) for part in parts])


def _settled(point: SupplyPoint, part: BookReadings, certain: list[Readings]) -> Readings:
    if part.if_hourly is None:
        return part.readings
    known = Readings.joined([*certain, _stored_near(point, part.readings.period)])
    if not len(known):
        raise Refusal(
            f"The rows of {part.where} are on the hour, and too few to show whether each is an hour or a quarter-hour. "
            "Add a column called minutes, with 60 or 15."
        )
    doubtful = np.setdiff1d(part.if_hourly.quarter, part.readings.quarter)[0]
    return part.if_hourly if known.by_hour[np.abs(known.quarter - doubtful).argmin()] else part.readings


def _stored_near(point: SupplyPoint, period: Period) -> Readings:
    """The distributor's readings of the period's first day, or else of the nearest day before or after it."""
    days = point.reading_days.filter(source=Source.DISTRIBUTOR, batch__withdrawn_at=None).order_by("date")
    dates = days.values_list("date", flat=True)
    day = dates.filter(date__lte=period.start).last() or dates.first() or period.start
    record = read_record(point, Period.day_of(day))
    return record[record.source == Source.DISTRIBUTOR].in_order()
