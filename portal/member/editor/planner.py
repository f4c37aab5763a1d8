"""What the day cards and the starting points need to know about an open week."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any

import numpy as np
from django.urls import reverse
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from curves.models import SupplyPoint
from curves.planning.plan import WeekPlan
from curves.planning.starts import RealWeek, recent_weeks
from curves.planning.suggest import Suggestion, civil_holidays, closed_day_wh, suggest_within
from curves.rules.clock import DAY, Ints, Period, local_date, monday_of
from curves.rules.in_force import Reach

WEEKS_BEHIND_THE_CHART = 4
MOST_A_CLOSED_DAY_DRAWS = 0.9
"""Of the busiest day. A plant that never draws less has not been seen closed."""


@dataclass(frozen=True)
class Planner:
    point: SupplyPoint
    plan: WeekPlan
    suggestion: Suggestion | None
    quiet_day_wh: Ints
    recent: list[RealWeek]
    last_past_day: date

    @classmethod
    def of(cls, point: SupplyPoint, plan: WeekPlan, now: datetime) -> "Planner":
        suggestion = suggest_within(point, plan, now)
        quiet_day_wh = suggestion.closed_day_wh if suggestion else closed_day_wh(point, now)
        recent = recent_weeks(point, WEEKS_BEHIND_THE_CHART, now)
        return cls(point, plan, suggestion, quiet_day_wh, recent, monday_of(local_date(now)) - DAY)

    @cached_property
    def days(self) -> list[tuple[str, str, str | None]]:
        """Each day's name, its number in the month and the name of its holiday."""
        week = Period.week_of(self.plan.week)
        holidays = civil_holidays("IT", week)
        return [(str(WEEKDAYS[day.weekday()]).capitalize(), str(day.day), holidays.get(day)) for day in week.days()]

    @cached_property
    def knows_closed_day(self) -> bool:
        curves_wh = [self.plan.values_wh, *([self.suggestion.values_wh] if self.suggestion else [])]
        busiest_wh = np.reshape(curves_wh, (-1, 24)).sum(axis=1).max()
        return bool(self.quiet_day_wh.sum() < MOST_A_CLOSED_DAY_DRAWS * busiest_wh)

    @property
    def script_data(self) -> dict[str, Any]:
        return {
            "oneWeekReach": Reach.ONE_WEEK.value,
            "dayNames": [name for name, _number, _holiday in self.days],
            "inForceWh": self.plan.values_wh.tolist(),
            "suggestionWh": self.suggestion.values_wh.tolist() if self.suggestion else None,
            "suggestedClosed": self.suggestion.closed_days if self.suggestion else [],
            "closedDayWh": self.quiet_day_wh.tolist() if self.knows_closed_day else [0] * 24,
            "recent": [week.values_wh for week in self.recent],
            "urls": {
                name: reverse(f"curve_{name}", args=[self.point.code, self.plan.week])
                for name in ("backtest", "past", "templates")
            },
            "words": self._words(),
        }

    def _words(self) -> dict[str, str]:
        return {
            "closed": _("{day} is closed: {total} kWh, what the plant draws when it stands still.")
            if self.knows_closed_day
            else _(
                "{day} is closed, at 0 kWh: no reading shows the plant standing still. Adjust it if anything stays on."
            ),
            "nightRunsOn": _("{day} still begins with a night shift: lower those hours if it will not run."),
            "oneWeek": _("“This week only” is now selected, so that the closure does not carry on."),
            "reopened": _("{day} is open again."),
            "reopenedLike": _("{day} is open, with the hours of {other}."),
            "noOpenDay": _("There is no working day to copy. Set the day's total instead."),
            "adjusted": _("{day} now totals {total} kWh."),
            "clipped": _("Hours held down to the maximum power (PM): {count}."),
            "stopped": _("The maximum power (PM) stops this day at {total} kWh."),
            "unreadable": _("Some hours of the grid cannot be read. Correct them first."),
            "badPercent": _("Type a percentage above 0. A day can go down by 100 at most."),
            "noRoom": _("Choose another hour for the shift to move to."),
            "suggestion": _("The suggestion is loaded. Now say what only you know about each day."),
            "inForce": _("The curve in force is loaded."),
            "template": _("The template “{name}” is loaded."),
            "saved": _("The template is saved."),
            "confirmDelete": _("Delete the template “{name}” for everyone at this point?"),
            "unreachable": _("The portal did not answer. Check your connection, and that you are still signed in."),
        }
