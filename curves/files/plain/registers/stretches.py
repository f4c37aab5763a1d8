"""A register's readings, cut into the stretches over which it can be trusted to have counted."""

from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from curves.files.plain.stamps import DAY_S
from curves.files.plain.values import MOST_W
from curves.rules.clock import HOUR_S, QUARTER_S

JUMP_TIMES = 20
"""A lone rise this many times as steep as all the ordinary ones is a change of meter."""
LEAST_JUMP_W = 250_000
ROOM_TIMES = 5
SHIFTS_S = {hours * HOUR_S for hours in (4, 6, 8, 12, 24)}


@dataclass(frozen=True, slots=True)
class Look:
    """What the register showed at one moment."""

    second: int
    wh: int
    row: int
    estimated: bool = False


def stretches_of(looks: list[Look], zone: ZoneInfo, *, daily: bool) -> tuple[list[list[Look]], list[Look]]:
    """Stretches that only rise, with regular restarts added back; and the looks at which trust was lost.

    `looks` are in order, at distinct times. `daily` says that the heading speaks of a day's total.
    """
    dips = _dips(looks)
    most_w = _steepest_w([look for place, look in enumerate(looks) if place not in dips])
    restarts = _restarts(looks, dips, most_w, zone, daily=daily)
    stretches: list[list[Look]] = [[]]
    doubted: list[Look] = []
    last, carried_wh, dropped = None, 0, False
    for place, look in enumerate(looks):
        restart_s = restarts.get(place)
        if dropped := restart_s is None and place in dips and (dropped or looks[place - 1].wh > look.wh):
            doubted.append(look)
            continue
        if restart_s is not None and last and last.second == restart_s:
            carried_wh += last.wh
        elif restart_s is not None:
            stretches.append([Look(restart_s, 0, look.row)] if restart_s < look.second else [])
            carried_wh = 0
        elif last and not 0 <= _rise_w(last, look) <= most_w:
            doubted.append(look)
            # A zero among restarts may be a row that dropped out, so nothing is counted from it.
            if dropped := bool(restarts) and not look.wh:
                continue
            stretches.append([])
        stretches[-1].append(replace(look, wh=look.wh + carried_wh) if carried_wh else look)
        last = look
    return _without_stuck(stretches, doubted), doubted


def _rise_w(before: Look, after: Look) -> float:
    return (after.wh - before.wh) * HOUR_S / (after.second - before.second)


def _dips(looks: list[Look]) -> set[int]:
    """The places of looks that fell and stood still, after which the register was back where it had been."""
    found: set[int] = set()
    for place in range(1, len(looks)):
        if looks[place].wh < looks[place - 1].wh:
            back = next((n for n in range(place, len(looks)) if looks[n].wh != looks[place].wh), None)
            if back and looks[back].wh >= looks[place - 1].wh:
                found.update(range(place, back))
    return found


def _steepest_w(looks: list[Look]) -> float:
    """The steepest rise that is consumption. Steep rises in a row are a load, however idle the rest."""
    rises = sorted((w, n) for n, pair in enumerate(pairwise(looks)) if 0 < (w := _rise_w(*pair)) <= MOST_W)
    if len(rises) <= 1:
        return min(rises[0][0], MOST_W / JUMP_TIMES) if rises else 0
    for cut in range(max(1, len(rises) - max(2, len(rises) // 20)), len(rises)):
        ordinary_w = rises[cut - 1][0]
        if rises[cut][0] > max(JUMP_TIMES * ordinary_w, LEAST_JUMP_W):
            places = {place for _w, place in rises[cut:]}
            if not any(place + 1 in places for place in places):
                return ordinary_w
    return rises[-1][0]


def _restarts(looks: list[Look], dips: set[int], most_w: float, zone: ZoneInfo, *, daily: bool) -> dict[int, int]:
    """When the register restarted, by the place of the first look that counts from then."""
    falls = [
        (before, after)
        for place, (before, after) in enumerate(pairwise(looks), start=1)
        if after.wh < before.wh and after.second - before.second <= HOUR_S
        # After a quiet shift a restart looks like a dip, but a row that dropped out shows zero.
        if place not in dips or (after.wh and _could_count(after, after.second - before.second, most_w))
        if _could_count(before, 31 * DAY_S, most_w)
    ]
    # Some loggers look just before the restart and some just after it, when the last interval's count is gone.
    after_it = bool(falls) and all(
        after.second % HOUR_S == 0
        and _clock_s(before.second, zone)
        and after.wh * 100 <= _most_wh(before, after, most_w)
        for before, after in falls
    )
    fell = {after.second if after_it else _next_mark(before, after): before for before, after in falls}
    step_s = looks[1].second - looks[0].second
    opened_s = looks[0].second - (0 if after_it else step_s) if _could_count(looks[0], step_s, most_w) else None
    clocks = _regular_clocks(fell, opened_s, most_w, zone) | ({0} if daily else set())

    seconds = [look.second for look in looks]
    seen: dict[int, int] = {}
    unseen: dict[int, tuple[int, int]] = {}
    shown: Counter[int] = Counter()
    for second, clock in _moments(clocks, seconds[0] - HOUR_S, seconds[-1], zone):
        if (place := bisect_left(seconds, second + (not after_it))) == len(looks):
            continue
        fits = _could_count(looks[place], looks[place].second - second, most_w)
        if place and looks[place].wh < looks[place - 1].wh and (fits or second in fell):
            seen[place] = second
            shown[clock] += 1
        elif fits:
            unseen[place] = second, clock
        elif place:
            shown[clock] -= 1
    # No fall shows a restart before the first row, or after an idle day. It is inferred where it is the rule.
    inferred = {place: second for place, (second, clock) in unseen.items() if shown[clock] >= (1 if place else 0)}
    return inferred | seen


def _regular_clocks(fell: dict[int, Look], opened_s: int | None, most_w: float, zone: ZoneInfo) -> set[int]:
    """The times of day of regular restarts, from the time of each fall and the look before it."""
    clocks = {clock for clock, count in Counter(_clock_s(second, zone) for second in fell).items() if count > 1}
    # In a short file each restart is seen once. It is regular at midnight, or a shift after another.
    brief = [second for second, before in fell.items() if _could_count(before, DAY_S // 2, most_w)]
    months = [second for second in fell if datetime.fromtimestamp(second, zone).day == 1]
    clocks |= {0} & {_clock_s(second, zone) for second in brief + months}
    shifts = [(earlier, later) for earlier, later in pairwise(brief) if later - earlier in SHIFTS_S]
    if opened_s is not None and brief:
        lengths_s = {later - earlier for earlier, later in shifts} or SHIFTS_S
        shifts += [(opened_s, brief[0])] if brief[0] - opened_s in lengths_s else []
    return clocks | {_clock_s(second, zone) for shift in shifts for second in shift}


def _could_count(look: Look, seconds: int, most_w: float) -> bool:
    """Whether it can have got there from zero in this time, with room for a load that no other row shows."""
    return look.wh <= ROOM_TIMES * most_w * max(seconds, QUARTER_S) / HOUR_S


def _most_wh(before: Look, after: Look, most_w: float) -> float:
    return most_w * (after.second - before.second) / HOUR_S


def _next_mark(before: Look, after: Look) -> int:
    """The roundest time at which it can have restarted between two looks."""
    marks = (before.second + -before.second % span_s for span_s in (HOUR_S, QUARTER_S))
    return next((mark for mark in marks if mark < after.second), before.second)


def _clock_s(second: int, zone: ZoneInfo) -> int:
    shown = datetime.fromtimestamp(second, zone)
    return shown.hour * HOUR_S + shown.minute * 60 + shown.second


def _moments(clocks: set[int], first_s: int, last_s: int, zone: ZoneInfo) -> list[tuple[int, int]]:
    """Each time in this span at which the clock showed one of these, with the one that it showed."""
    midnight = datetime.fromtimestamp(first_s, zone).replace(hour=0, minute=0, second=0)
    days = range((last_s - first_s) // DAY_S + 2)
    every = ((int((midnight + timedelta(day, clock)).timestamp()), clock) for day in days for clock in sorted(clocks))
    return [(second, clock) for second, clock in every if first_s <= second <= last_s]


def _without_stuck(stretches: list[list[Look]], doubted: list[Look]) -> list[list[Look]]:
    """Standing still between two faults, or at zero beside one, is a logger that had lost its meter."""
    faults = {look.second for look in doubted}
    kept = []
    for stretch, following in pairwise([*filter(None, stretches), []]):
        begins_badly, ends_badly = stretch[0].second in faults, bool(following) and following[0].second in faults
        if stretch[0].wh == stretch[-1].wh:
            if (begins_badly and ends_badly) or (not stretch[0].wh and (begins_badly or ends_badly)):
                continue
        elif begins_badly and not stretch[0].wh:
            kept.append(stretch[sum(not look.wh for look in stretch) - 1 :])
            continue
        kept.append(stretch)
    return kept
