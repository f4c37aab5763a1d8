"""Small charts of one value a day, which need no script. None is a day without data."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from math import ceil
from typing import Any

from django import template

register = template.Library()
Daily = Mapping[date, Decimal | int | None]
BLOCKS = "▁▂▃▄▅▆▇█"
TERMINAL_COLUMNS = 72


def _heights(daily: Daily) -> list[float | None]:
    """From 0 to 1."""
    top = max((float(value) for value in daily.values() if value and value > 0), default=1)
    return [None if value is None else max(float(value), 0) / top for value in daily.values()]


@register.filter
def sparkline(daily: Daily) -> str:
    heights = _heights(daily)
    step = ceil(len(heights) / TERMINAL_COLUMNS)
    groups = ([h for h in heights[start : start + step] if h is not None] for start in range(0, len(heights), step))
    return "".join(BLOCKS[round(sum(group) / len(group) * 7)] if group else "·" for group in groups)


@register.inclusion_tag("staff/imports/day_bars.html")
def day_bars(daily: Daily, unit: str, per_unit: int = 1) -> dict[str, Any]:
    values = [None if value is None else Decimal(value) / per_unit for value in daily.values()]
    percents = [max(round((height or 0) * 100), 1) for height in _heights(daily)]
    return {"days": list(zip(daily, values, percents, strict=True)), "unit": unit}
