"""Consumption against the plan, as `member/hourly_chart.html` draws and tabulates it."""

from datetime import date, datetime, timedelta
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from curves import wording
from curves.rules.clock import Ints, Mask, Period, clock_hours, first_quarter, quarter_of, quarter_start
from curves.rules.deviations import Comparison

Chart = dict[str, Any]

# A reading takes a while to arrive, and until then it is not a gap.
DELIVERY = timedelta(minutes=30)


def hourly_chart(comparison: Comparison, now: datetime) -> Chart:
    """A bar an hour."""
    period = comparison.period
    missing = due_hours(period, now) & ~comparison.complete
    return energy_chart(comparison, np.ones(period.hour_count, np.bool_), missing, by_day=False)


def energy_chart(comparison: Comparison, planned: Mask, missing: Mask, *, by_day: bool) -> Chart:
    """A bar an hour or a day. The plan of an hour that is not `planned` is ignored. What is unknown is None."""
    period = comparison.period
    starts = day_starts(period) if by_day else np.arange(period.hour_count)

    def sums(hourly: Ints | Mask) -> Ints:
        return np.add.reduceat(hourly.astype(np.int64), starts)

    def of_plan(hourly_wh: Ints) -> list[float | None]:
        return drawn_kwh(sums(hourly_wh), sums(planned) > 0)

    energy_wh, deviating = sums(comparison.energy_wh), comparison.deviating & planned
    return {
        "byDay": by_day,
        "title": _("Consumption in kWh, %(days)s") % {"days": wording.days(period)},
        "days": [{"date": day.isoformat(), "hours": None if by_day else _hour_names(day)} for day in period.days()],
        "energy": drawn_kwh(energy_wh, (energy_wh > 0) | (sums(comparison.complete) > 0)),
        "plan": of_plan(comparison.plan_wh),
        "lowest": of_plan(comparison.lowest_wh),
        "highest": of_plan(comparison.highest_wh),
        "above": sums(deviating & (comparison.deviation_wh > 0)).tolist(),
        "below": sums(deviating & (comparison.deviation_wh < 0)).tolist(),
        "estimated": sums(comparison.estimated).tolist(),
        "incomplete": sums(~comparison.complete).tolist(),
        "missing": sums(missing).tolist(),
        "words": _words(by_day=by_day),
    }


def due_before(now: datetime) -> datetime:
    """The end of the last hour whose readings should have arrived."""
    return quarter_start(quarter_of(now - DELIVERY) // 4 * 4)


def due_hours(period: Period, now: datetime) -> Mask:
    return np.arange(period.hour_count) < (quarter_of(due_before(now)) - first_quarter(period.start)) // 4


def day_starts(period: Period) -> Ints:
    """Where each day begins in an hourly array."""
    return np.flatnonzero(period.week_slots() % 24 == 0)


def drawn_kwh(energy_wh: Ints, known: Mask) -> list[float | None]:
    return [kwh if is_known else None for kwh, is_known in zip((energy_wh / 1000).tolist(), known, strict=True)]


def _hour_names(day: date) -> list[str]:
    """The hour that October repeats is told apart by its offset."""
    hours = clock_hours(day)
    names = [f"{hour:02}:00" for hour in hours]
    if len(hours) == 25:
        names[2:4] = "02:00 (UTC+2)", "02:00 (UTC+1)"
    return names


def _words(*, by_day: bool) -> dict[str, str]:
    return {
        "when": _("Day") if by_day else _("Hour"),
        "energy": _("Consumption"),
        "plan": pgettext("curve in force", "Plan"),
        "tolerance": _("Hourly tolerances, summed") if by_day else _("Tolerance band"),
        "deviating": _("Deviating hours"),
        "above": _("Above tolerance"),
        "below": _("Below tolerance"),
        "estimated": _("With estimates") if by_day else pgettext("reading", "Estimated"),
        "incomplete": pgettext("readings", "Incomplete"),
        "missing": _("Readings missing"),
        "notes": _("Notes"),
    }
