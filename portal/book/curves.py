"""The curves.csv of a book: seven rows to a curve."""

from collections import Counter, defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path

import numpy as np

from curves.files.disk import bytes_of
from curves.files.headers import Header
from curves.files.numbers import Mark
from curves.files.problems import Problems
from curves.files.records import Entry, TableKind, read_table
from curves.files.sheets import Sheet
from curves.models import Curve, Supply, SupplyPoint
from curves.planning.submit import add_version, objections_to_values
from curves.refusals import Refusal
from curves.rules.clock import Ints, Period, monday_of
from curves.rules.in_force import Reach
from curves.rules.units import to_wh
from portal.book.stock import BATCH, Stock

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
DAY_NAMES = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "lunedì martedì mercoledì giovedì venerdì sabato domenica",
)
DAY_OF = {
    spelled: day
    for names in DAY_NAMES
    for day, name in zip(DAYS, names.split(), strict=True)
    for spelled in (name, name[:3], name.replace("ì", "i"))
}
HOURS = tuple(f"{hour:02}" for hour in range(24))
HOUR_COLUMNS = {f"Hour {hour:02}": (f"{hour:02}", f"{hour}", f"{hour:02}:00", f"{hour}:00") for hour in range(24)}
LARGEST_KWH = 10**9


def _assumed_mark(_sheet: Sheet, numbers: Collection[str]) -> Mark | None:
    """A book writes decimal points, whatever parts its cells."""
    return None if any("," in text for text in numbers) else "."


HEADER = Header({"point": (), "week": (), "day": (), "from": (), **HOUR_COLUMNS}, optional=["from"])
TABLE = TableKind(HEADER, list(HOUR_COLUMNS), ["week", "from"], _assumed_mark)


@dataclass
class BookCurve:
    point_code: str
    reach: Reach
    start_date: date | None
    line: int
    days_wh: dict[str, list[int]] = field(default_factory=dict)

    @property
    def values_wh(self) -> Ints:
        return np.array([self.days_wh[day] for day in DAYS], np.int64).ravel()


def read_curves(path: Path, problems: Problems) -> list[BookCurve]:
    entries = read_table(bytes_of(path), path.name, TABLE)
    usual_spare_cells = min((entry.spare_cells for entry in entries), default=0)
    known_wh = defaultdict[str | None, dict[str, int]](dict)
    curves: dict[tuple[str, Reach, date | None], BookCurve] = {}
    for entry in entries:
        with problems.at(entry.file, entry.line):
            # A bare decimal comma moves the hours along, and may push only an empty cell past the header.
            if entry.has_extra_cells or entry.spare_cells > usual_spare_cells:
                raise Refusal("This row has more cells than the header. Put numbers with a decimal comma in quotes.")
            key = (entry.cells["point"].upper(), *_dating(entry))
            curve, day = curves.setdefault(key, BookCurve(*key, entry.line)), DAY_OF.get(entry.cells["day"].lower())
            if day is None or day in curve.days_wh:
                raise Refusal(f"The day is {entry.cells['day']!r}. Each of {', '.join(DAYS)} comes once in a curve.")
            curve.days_wh[day] = []
            curve.days_wh[day] += _day_wh(entry, known_wh[entry.decimal_mark])
    for curve in curves.values():
        if lacking := [day for day in DAYS if day not in curve.days_wh]:
            problems.add(path.name, curve.line, f"This curve has no row for {', '.join(lacking)}.")
    return list(curves.values())


def store_curves(curves: list[BookCurve], stock: Stock, problems: Problems, now: datetime) -> int:
    """Say how many were new."""
    if not curves:
        return 0
    by_point = defaultdict(list)
    for supply in Supply.objects.filter(has_curves=True).prefetch_related("terms").iterator(BATCH):
        by_point[supply.point_id].append(supply)
    # The book's own last versions: one that a member has confirmed since must stay in force.
    own = Curve.objects.filter(origin=Curve.Origin.BOOK).order_by("number")
    loaded = {(curve.point_id, curve.start_date, curve.reach): curve for curve in own.iterator()}
    count, numbers = 0, Counter[int]()
    for curve in curves:
        with problems.at("curves.csv", curve.line):
            point = stock.point(curve.point_code)
            if not (supplies := by_point[point.pk]):
                raise Refusal(f"{point.code} has no contract with curves. Add one to book.toml.")
            start_date, values_wh = curve.start_date or supplies[0].start_date, curve.values_wh
            if (last := loaded.get((point.pk, start_date, curve.reach))) and np.array_equal(last.values_wh, values_wh):
                continue
            _check(point, supplies, Period.week_of(max(start_date, supplies[0].start_date)), values_wh)
            count += 1
            if not stock.is_new(point):
                add_version(point, start_date, curve.reach, values_wh, Curve.Origin.BOOK, now)
                continue
            # Nobody else can see this point yet, so its versions need no lock.
            numbers[point.pk] += 1
            version = Curve(point=point, number=numbers[point.pk], start_date=start_date, reach=curve.reach.value)
            version.origin, version.confirmed_at, version.values_wh = Curve.Origin.BOOK, now, values_wh
            stock.add(version, changes=point)
    stock.write()
    return count


def _check(point: SupplyPoint, supplies: list[Supply], week: Period, values_wh: Ints) -> None:
    """The week is looked up only for a curve that is not plainly within every maximum that the point has had."""
    lowest_wh = min(to_wh(terms.max_power_kw) for supply in supplies for _, terms in supply.curve_terms.changes)
    is_plain = any(supply.period & week for supply in supplies) and 0 <= values_wh.min() <= values_wh.max() <= lowest_wh
    if not is_plain and (causes := objections_to_values(point, week.start, values_wh)):
        raise Refusal(*causes)


def _dating(entry: Entry) -> tuple[Reach, date | None]:
    if entry.cells["week"].lower() == "typical":
        return Reach.TYPICAL, _date(entry, "from") if entry.cells["from"] else None
    week = _date(entry, "week")
    if week != monday_of(week):
        raise Refusal(f"The week {week} is not a Monday. That week starts on {monday_of(week)}.")
    return Reach.ONWARD, week


def _date(entry: Entry, column: str) -> date:
    """A book may also name a week, as 2026-W02."""
    with suppress(ValueError):
        return date.fromisoformat(entry.cells[column])
    return entry.day(column)


def _day_wh(entry: Entry, known_wh: dict[str, int]) -> list[int]:
    """Curves repeat their values, so each spelling is read once and kept in `known_wh`."""
    for hour in HOUR_COLUMNS:
        if (text := entry.cells[hour]) not in known_wh:
            if abs(energy_kwh := entry.number(hour)) >= LARGEST_KWH:
                raise Refusal(f"{hour} is {text!r}, which is too large. Write it in kWh.")
            known_wh[text] = to_wh(energy_kwh)
    return [known_wh[entry.cells[hour]] for hour in HOUR_COLUMNS]
