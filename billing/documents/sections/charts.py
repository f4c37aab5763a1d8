"""The shapes of a month's charts, as SVG path data. The template gives them their colours and labels.

An hour is `HOUR_WIDTH` across, and y runs down from 0 at the top of the scale to `HEIGHT` at zero.
"""

from itertools import count
from typing import Any

import numpy as np

from curves import wording
from curves.rules.clock import WEEK_HOURS, Ints, Mask, Period
from curves.rules.deviations import Comparison
from curves.rules.units import to_kwh

HOUR_WIDTH = 10
HEIGHT = 140


def daily_chart(hours: Comparison) -> dict[str, Any]:
    """A day with a gap has no bar, because part of its energy would pass for all of it."""
    days = [hours[Period.day_of(day)] for day in hours.period.days()]
    top_wh = scale_top_wh(max(int(max(day.energy_wh.sum(), day.plan_wh.sum())) for day in days))
    return {
        "ticks": [wording.number(to_kwh(top_wh * quarter // 4)) for quarter in range(5)],
        "days": [
            {
                "label": str(day.period.start.day),
                "weekend": day.period.start.weekday() >= 5,
                "energy": int(day.energy_wh.sum()) / top_wh if day.complete.all() else None,
                "plan": int(day.plan_wh.sum()) / top_wh,
                "deviating": int(day.deviating.sum()),
            }
            for day in days
        ],
    }


def hourly_chart(hours: Comparison) -> dict[str, Any]:
    """A strip for each week, all on one scale, with weekdays above each other."""
    top_wh = scale_top_wh(int(max(hours.tested_wh.max(), hours.highest_wh.max())))
    return {
        "size": (WEEK_HOURS * HOUR_WIDTH, HEIGHT),
        "top": wording.number(to_kwh(top_wh)),
        "weekdays": [wording.weekday(number) for number in range(7)],
        "weeks": [_strip(hours[week], top_wh) for week in hours.period.weeks()],
    }


def scale_top_wh(highest_wh: int) -> int:
    """The first round figure that holds the highest value, and whose quarters are round too."""
    tops = (int(step * 10**power) for power in count(2) for step in (10, 12, 16, 20, 24, 32, 40, 48, 60, 80))
    return next(top for top in tops if top >= highest_wh)


def _strip(week: Comparison, top_wh: int) -> dict[str, Any]:
    lefts = week.period.week_slots() * HOUR_WIDTH

    def heights(values_wh: Ints) -> list[int]:
        return [HEIGHT - value * HEIGHT // top_wh for value in values_wh.tolist()]

    def line(values_wh: Ints, shown: Mask) -> str:
        joined = np.concatenate(([False], shown[:-1])).tolist()
        steps = zip(lefts.tolist(), heights(values_wh), shown.tolist(), joined, strict=True)
        return "".join(f"{'L' if on else 'M'}{x} {y}h{HOUR_WIDTH}" for x, y, visible, on in steps if visible)

    def columns(where: Mask, low_wh: Ints, high_wh: Ints) -> str:
        boxes = zip(lefts[where].tolist(), heights(low_wh[where]), heights(high_wh[where]), strict=True)
        return "".join(f"M{x} {low}V{high}h{HOUR_WIDTH}V{low}z" for x, low, high in boxes)

    always = np.ones_like(week.complete)
    first, last = week.period.start.day, week.period.last_day.day
    return {
        "label": str(first) if first == last else f"{first}–{last}",
        "tolerance": columns(always, week.lowest_wh, week.highest_wh),
        "plan": line(week.plan_wh, always),
        "consumption": line(week.tested_wh, week.complete),
        "deviation": columns(week.deviating, week.plan_wh, week.tested_wh),
        "gap": columns(~week.complete, np.zeros_like(lefts), np.full_like(lefts, top_wh)),
    }
