"""What a curve can start from, besides the suggestion: a week as it really went, or a saved template."""

from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
from django.utils.translation import gettext as _

from curves import wording
from curves.models import CurveTemplate, SupplyPoint
from curves.planning.submit import objections_to_values
from curves.readings.series import read_series
from curves.refusals import Refusal
from curves.rules.clock import WEEK, WEEK_HOURS, Ints, Period, local_date, monday_of
from curves.rules.readings import Gap, Series

EARLIEST_DAY = date(2000, 1, 3)
SKIPPED_SLOT = 6 * 24 + 2


@dataclass(frozen=True)
class RealWeek:
    period: Period
    values_wh: list[int | None]
    """For each of the 168 clock hours. None where readings are missing."""
    gaps: list[Gap]
    estimated_hours: int

    @classmethod
    def of(cls, series: Series) -> "RealWeek":
        """October's two hours from 02:00 give their mean. The one that March skips repeats the hour before."""
        complete = series.hourly_complete
        slots, sums_wh = series.period.week_slots()[complete], np.zeros(WEEK_HOURS, np.int64)
        np.add.at(sums_wh, slots, series.hourly_wh[complete])
        counts = np.bincount(slots, minlength=WEEK_HOURS)
        totals = zip(sums_wh.tolist(), counts.tolist(), strict=True)
        values_wh = [total // count if count else None for total, count in totals]
        if series.period.hour_count < WEEK_HOURS:
            values_wh[SKIPPED_SLOT] = values_wh[SKIPPED_SLOT - 1]
        return cls(series.period, values_wh, series.gaps(), int(series.hourly_estimated.sum()))

    @property
    def is_empty(self) -> bool:
        return all(value is None for value in self.values_wh)


def real_week(point: SupplyPoint, day: date, now: datetime) -> RealWeek:
    """The ended week in which `day` falls."""
    if not EARLIEST_DAY <= day < monday_of(local_date(now)):
        raise Refusal(_("Choose a day of a week that has ended."))
    week = RealWeek.of(read_series(point, Period.week_of(day)))
    if week.is_empty:
        raise Refusal(
            _("There are no readings for %(days)s. Choose another week.") % {"days": wording.days(week.period)}
        )
    return week


def recent_weeks(point: SupplyPoint, count: int, now: datetime) -> list[RealWeek]:
    """Those of the last `count` ended weeks that have any readings, the latest last."""
    monday = monday_of(local_date(now))
    series = read_series(point, Period(monday - count * WEEK, monday))
    return [week for days in series.period.weeks() if not (week := RealWeek.of(series[days])).is_empty]


def save_template(point: SupplyPoint, name: str, week: date, values_wh: Ints) -> CurveTemplate:
    """The values must suit `week`, the one they were planned for. No template is ever overwritten."""
    if causes := objections_to_values(point, week, values_wh):
        raise Refusal(*causes)
    template, created = point.templates.get_or_create(name=name, defaults={"values_wh": values_wh.tolist()})
    if not created and template.values_wh != values_wh.tolist():
        raise Refusal(_("A template is already called “%(name)s”. Choose another name, or delete it.") % {"name": name})
    return template
