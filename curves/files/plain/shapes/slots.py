"""The times of a day's numbered hours or quarter-hours, also on the days when the clock changes."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.plain.instants import offset_s, zone_named
from curves.files.plain.stamps import DAY_S, EPOCH, day_number, split_stamp
from curves.files.plain.table import Table
from curves.files.plain.times import Stamps, date_order
from curves.rules.clock import HOUR_S, QUARTER_S

LENGTHS_S = (HOUR_S, HOUR_S // 2, QUARTER_S)


def length_s_of(highest: int) -> int | None:
    """The length of an interval, if this can be the number of a day's last."""
    return next((each for each in LENGTHS_S if highest * each in (DAY_S - HOUR_S, DAY_S, DAY_S + HOUR_S)), None)


def clock_text(second: int) -> str:
    return f"{second // HOUR_S:02}:{second % HOUR_S // 60:02}"


def range_text(start_s: int, length_s: int, offset: str = "") -> str:
    return f"{clock_text(start_s)}{offset} - {clock_text(start_s + length_s)}{offset}"


@dataclass(frozen=True)
class Day:
    """One day's intervals, numbered from 1."""

    midnight_s: int
    zone: ZoneInfo
    length_s: int
    count: int
    rows: list[int]

    def follows_clock(self, highest: int) -> bool:
        """A day of 23 or 25 hours that ends with hour 24 is numbered by the clock, not by the time gone by."""
        return self.count != highest == DAY_S // self.length_s

    @property
    def hours_before_change(self) -> int:
        ahead_s = offset_s(self.midnight_s, self.zone)
        return next(hour for hour in range(26) if offset_s(self.midnight_s + hour * HOUR_S, self.zone) != ahead_s)

    def with_last_hour_repeated(self, number: int) -> int:
        """The number in order of time, on a long day whose repeated hour was numbered after all the others."""
        in_hour, ordinary = HOUR_S // self.length_s, DAY_S // self.length_s
        before = self.hours_before_change * in_hour
        if number <= before:
            return number
        return number + in_hour if number <= ordinary else number - ordinary + before

    def counted(self, number: int) -> str:
        start_s = self.midnight_s + (number - 1) * self.length_s
        ahead_s = offset_s(start_s, self.zone)
        offset = f"{'-' if ahead_s < 0 else '+'}{clock_text(abs(ahead_s))}"
        return range_text((start_s + ahead_s) % DAY_S, self.length_s, offset)


def days_of(table: Table, dated: int, numbered: int, length_s: int, answers: Answers) -> list[Day]:
    heading = f"{table.headings[dated]} {table.headings[numbered]}"
    dates = [split_stamp(cell)[0] for cell in table.cells(dated)]
    order, zone = date_order(table, Stamps(dated, heading, dates, []), answers), zone_named(heading, answers)
    rows = defaultdict(list)
    for row, text in enumerate(dates):
        if (day := day_number(text, order)) is not None:
            rows[day].append(row)

    def midnight_s(day: int) -> int:
        return int(datetime.combine(EPOCH + timedelta(day), time(), zone).timestamp())

    return [
        Day(midnight_s(day), zone, length_s, (midnight_s(day + 1) - midnight_s(day)) // length_s, found)
        for day, found in rows.items()
    ]


def with_ranges(table: Table, column: int, numbers: list[int], days: list[Day], empty: list[bool]) -> Table:
    """Each number in the column gives way to its start and end. `empty` marks the rows that may only be padding."""
    ranges: dict[int, str | None] = {}
    for day in days:
        ordinary = DAY_S // day.length_s
        in_order = list(dict.fromkeys(numbers[row] for row in day.rows))
        used = [numbers[row] for row in day.rows if not empty[row] or numbers[row] <= day.count]
        by_clock = day.count == ordinary or day.follows_clock(max(used, default=0))
        if day.count != ordinary and not by_clock and _is_unclear(day, in_order, numbers, empty):
            cause = _("The clock changes on this day, and its numbers do not show how. Give its rows their times.")
            table.fault(day.rows[0], column, cause)
        for row in day.rows:
            if 1 <= (number := numbers[row]) <= (ordinary if by_clock else day.count):
                on_clock = range_text((number - 1) * day.length_s, day.length_s)
                ranges[row] = on_clock if by_clock else day.counted(number)
                continue
            ranges[row] = None
            if not empty[row]:
                cause = _("This day's intervals are numbered from 1 to %(count)s. Check the number and the date.")
                table.fault(row, column, cause % {"count": day.count})
    # A row with no date keeps a time, so that the fault found in it is its date.
    texts = [ranges.get(row, range_text(0, HOUR_S)) for row in range(len(table.rows))]
    rows = zip(table.lines, table.rows, texts, strict=True)
    kept = [(line, [*row[:column], text, *row[column + 1 :]]) for line, row, text in rows if text]
    if not kept:
        table.refuse_if_faulty()
    return table.reshaped(table.headings, kept) if kept else table


def _is_unclear(day: Day, in_order: list[int], numbers: list[int], empty: list[bool]) -> bool:
    """The extra hour is not at the day's end, or the missing one may be padded in its place as well as at the end."""
    ordinary = DAY_S // day.length_s
    if day.count > ordinary:
        return {ordinary, ordinary + 1} <= set(in_order) and abs(
            in_order.index(ordinary + 1) - in_order.index(ordinary)
        ) > 1
    hours = {row: (numbers[row] - 1) * day.length_s // HOUR_S for row in day.rows}
    skipped = day.hours_before_change
    padded = all(empty[row] for row, hour in hours.items() if hour == skipped)
    return ordinary in in_order and padded and not all(empty[row] for row, hour in hours.items() if hour > skipped)
