"""The curves.csv of a book: seven rows to a curve."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal, DecimalException
from pathlib import Path

import numpy as np

from curves.files.disk import bytes_of
from curves.files.problems import Problems
from curves.files.text import decode, rows_of
from curves.models import Curve, Supply, SupplyPoint
from curves.planning.submit import add_version, objections_to_values
from curves.refusals import Refusal
from curves.rules.clock import Ints, Period, monday_of
from curves.rules.in_force import Reach
from curves.rules.units import to_wh
from portal.book.stock import BATCH, Stock

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
HOURS = tuple(f"{hour:02}" for hour in range(24))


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
    rows = rows_of(decode(bytes_of(path)))
    header = [name.lower().zfill(2) for name in rows[0][1]] if rows else []
    if lacking := [name for name in ("point", "week", "day", *HOURS) if name not in header]:
        raise Refusal(f"The header lacks {', '.join(lacking)}. It should be point,week,day,00,01,...,23.")
    curves: dict[tuple[str, Reach, date | None], BookCurve] = {}
    for line, cells in rows[1:]:
        with problems.at(path.name, line):
            if len(cells) > len(header) or len(cells) <= header.index(HOURS[-1]):
                raise Refusal(f"The row has {len(cells)} cells and the header {len(header)}.")
            row = dict(zip(header, cells, strict=False))
            key = (row["point"].upper(), *_dating(row))
            curve, day = curves.setdefault(key, BookCurve(*key, line)), row["day"].lower()
            if day not in DAYS or day in curve.days_wh:
                raise Refusal(f"The day is {row['day']!r}. Each of {', '.join(DAYS)} comes once in a curve.")
            curve.days_wh[day] = []
            curve.days_wh[day] += [_energy_wh(row[hour], hour) for hour in HOURS]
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


def _dating(row: dict[str, str]) -> tuple[Reach, date | None]:
    if row["week"].lower() == "typical":
        return Reach.TYPICAL, _date(row["from"], "from") if row.get("from") else None
    week = _date(row["week"], "week")
    if week != monday_of(week):
        raise Refusal(f"The week {week} is not a Monday. That week starts on {monday_of(week)}.")
    return Reach.ONWARD, week


def _date(text: str, column: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise Refusal(f"{column} is {text!r}. Write a date as 2026-01-05.") from None


def _energy_wh(text: str, hour: str) -> int:
    try:
        if abs(energy_kwh := Decimal(text)) < 10**9:
            return to_wh(energy_kwh)
    except DecimalException:
        pass
    raise Refusal(f"Hour {hour} is {text!r}. Write kWh as a number with a decimal point.")
