"""From what a clock showed to real time, across the days on which it changes."""

import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from django.utils.translation import gettext as _

from curves.files.contents import Answers
from curves.files.plain import headings
from curves.files.plain.stamps import DAY_S
from curves.files.plain.table import Table
from curves.files.plain.times import NO_OFFSET, Times
from curves.refusals import Refusal
from curves.rules.arrays import runs
from curves.rules.clock import HOUR_S, ROME, Ints, Mask


def zone_of(times: Times, answers: Answers) -> ZoneInfo:
    return zone_named(times.heading, answers)


def zone_named(heading: str, answers: Answers) -> ZoneInfo:
    if not answers.timezone:
        if ahead := re.search(r"(?:utc|gmt) ?([-+])(1[0-2]|0?\d)(?::?00)?(?![\d:])", heading.lower()):
            # These zones are named with the opposite sign.
            return ZoneInfo(f"Etc/GMT{-int(ahead[1] + ahead[2]):+}")
        if headings.says(heading, "ora solare"):
            return ZoneInfo("Etc/GMT-1")
        return ZoneInfo("UTC") if headings.says(heading, headings.UTC) else ROME
    try:
        return ZoneInfo(answers.timezone)
    except (KeyError, ValueError, OSError):
        cause = _("No time zone is called “%(name)s”. Give --timezone a name such as Europe/Rome or UTC.")
        raise Refusal(cause % {"name": answers.timezone}) from None


def offset_s(second: int, zone: ZoneInfo) -> int:
    return int((datetime.fromtimestamp(second, UTC).astimezone(zone).utcoffset() or timedelta()).total_seconds())


def oldest_first(times: Times, rows: Ints) -> Ints:
    """The rows in the order in which they were logged."""
    steps = np.sign(np.diff(times.day[rows] * DAY_S + times.clock_s[rows] - times.offset_s[rows]))
    return rows[::-1] if steps.sum() < 0 else rows


def midnight_closes_its_day(times: Times, rows: Ints) -> bool:
    """Whether 00:00 follows the evening of its own date, as it does in some loggers that stamp the end."""
    day, clock_s = times.day[rows], times.clock_s[rows]
    same_day = day[1:] == day[:-1]
    closing = same_day & (clock_s[1:] == 0) & (clock_s[:-1] >= 23 * HOUR_S)
    opening = same_day & (clock_s[:-1] == 0) & (clock_s[1:] > 0)
    return bool(closing.sum() > opening.sum())


def instants(table: Table, times: Times, rows: Ints, zone: ZoneInfo, blank: Mask, *, at_end: bool) -> tuple[Ints, Ints]:
    """The rows that can be placed in time, and their Unix times. `blank` marks the rows with nothing to lose."""
    wall_s = times.day[rows] * DAY_S + times.clock_s[rows]
    if at_end and midnight_closes_its_day(times, rows):
        wall_s += DAY_S * (times.clock_s[rows] == 0)
    local = times.offset_s[rows] == NO_OFFSET
    earlier, later = _candidates(wall_s, zone)
    if at_end:
        # An interval that ends as the clock changes may be stamped by the old clock or by the new.
        before = _candidates(wall_s - 1, zone)
        exists = earlier <= later
        earlier, later = np.minimum(earlier, before[0] + 1), np.where(exists, later, before[1] + 1)
        earlier = np.where(exists & (before[0] > before[1]), later, earlier)
    second = np.where(local, earlier, wall_s - times.offset_s[rows])
    placed = ~local | (earlier <= later)
    for row in rows[~placed & ~blank[rows]].tolist():
        cause = _("The clock skips this time in %(zone)s. If the logger keeps another time, name it with --timezone.")
        table.fault(row, times.column, cause % {"zone": zone.key})
    for start, end in runs(local & (earlier < later)):
        if (repeat := _second_pass(wall_s, start, end)) is not None:
            second[start:end] = np.where(repeat, later[start:end], earlier[start:end])
            continue
        placed[start:end] = False
        text = _("The clock shows this hour twice, and the file does not tell which is meant. It is left as a gap.")
        table.warn(rows[start], text)
    return rows[placed], second[placed]


def _candidates(wall_s: Ints, zone: ZoneInfo) -> tuple[Ints, Ints]:
    """The first and last time that the clock showed this. Where it never did, the first is the greater."""
    days, which = np.unique(wall_s // DAY_S, return_inverse=True)
    around = np.array([[offset_s((day + shift) * DAY_S, zone) for shift in (-1, 2)] for day in days.tolist()])[which]
    for n in np.flatnonzero(around[:, 0] != around[:, 1]).tolist():
        shown = datetime.fromtimestamp(int(wall_s[n]), UTC)
        around[n] = [wall_s[n] - shown.replace(tzinfo=zone, fold=fold).timestamp() for fold in (0, 1)]
    return wall_s - around[:, 0], wall_s - around[:, 1]


def _second_pass(wall_s: Ints, start: int, end: int) -> Mask | None:
    """Which rows of a run within the repeated hour come after the clock went back, if their order shows it."""
    run = wall_s[start:end]
    went_back = np.diff(run, prepend=run[0] - 1) <= 0
    if went_back.sum() == 1:
        return np.cumsum(went_back) > 0
    if went_back.any():
        return None
    led_into = start > 0 and 0 < run[0] - wall_s[start - 1] <= HOUR_S
    led_out_of = end < len(wall_s) and 0 < wall_s[end] - run[-1] <= HOUR_S
    return None if led_into == led_out_of else np.full(len(run), led_out_of)
