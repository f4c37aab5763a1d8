"""What the live page shows of a running contract."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from zlib import crc32

import numpy as np

from billing.bonuses.standing import scoring_over
from billing.models import Contract
from billing.previews.outlook import Outlook, expected_result
from billing.rules.bonuses import Status
from curves.models.imports import IN_EFFECT
from curves.readings.series import read_series
from curves.rules.clock import DAY, Period, first_quarter, local_date, quarter_of, quarter_start
from curves.rules.readings import Gap, Series
from curves.rules.running_hour import RunningHour, running_hour
from portal.member.bonuses.hours import Hour, hours_at
from portal.ui.bonuses.ladders import percent
from portal.ui.hourly_chart import Chart, due_before, hourly_chart

HOURS_AHEAD = 5


class Board:
    """Raises `NoCurve`."""

    def __init__(self, contract: Contract, now: datetime) -> None:
        self.contract, self.now, self.today = contract, now, local_date(now)
        self.week = Period.week_of(self.today) & contract.period
        # A day past the week, so that Sunday night sees Monday's first hours.
        self.series = read_series(contract.point, contract.period & Period(self.week.start, self.week.end + DAY))
        scoring = scoring_over(contract, self.series, now)
        self.hours = scoring.hours
        self.hour: RunningHour = running_hour(self.series, self.hours, now)
        self.expected = expected_result(scoring, self.week)
        self.outlook = Outlook(self.expected) if self.expected.status == Status.COUNTED else None
        self.so_far = self.hours[self.week].tally()

    @cached_property
    def read_until(self) -> datetime | None:
        for series in self._latest_first():
            origin = first_quarter(series.period.start)
            if len(read := np.flatnonzero(series.present[: quarter_of(self.now) - origin])):
                return quarter_start(origin + int(read[-1]) + 1)
        return None

    @property
    def is_stale(self) -> bool:
        return self.read_until is None or self.read_until.timestamp() < due_before(self.now).timestamp()

    @cached_property
    def gaps(self) -> list[Gap]:
        """This week's, before the latest reading. What is missing after it makes the meter stale instead."""
        return self.series[self.week].gaps(before=self.read_until) if self.read_until else []

    @property
    def irregularity_so_far(self) -> str:
        irregularity = self.so_far.irregularity
        return percent(None if irregularity is None else irregularity * 100)

    @property
    def hours_to_drop(self) -> int:
        """How many more deviating hours lower the programming tier."""
        return (self.outlook.spare_hours or 0) + 1 if self.outlook else 0

    @property
    def coming(self) -> list[Hour]:
        period = self.hours.period
        first = (self.hour.first_quarter - first_quarter(period.start)) // 4 + 1
        return hours_at(self.hours, range(first, min(first + HOURS_AHEAD, period.hour_count)))

    @property
    def gauge(self) -> dict[str, Decimal]:
        """Places along the hour's bar, in per cent of its width."""
        hour = self.hour
        full_wh = max(hour.highest_wh * 6 // 5, hour.projected_wh, 1)
        marks = {
            "so_far": hour.so_far_wh,
            "projected": hour.projected_wh,
            "plan": hour.plan_wh,
            "lowest": hour.lowest_wh,
            "band": hour.highest_wh - hour.lowest_wh,
        }
        return {name: round(Decimal(100 * energy_wh) / full_wh, 1) for name, energy_wh in marks.items()}

    @property
    def chart(self) -> Chart:
        return hourly_chart(self.hours[Period.day_of(self.today)], self.now)

    @property
    def fingerprint(self) -> str:
        """Changes with each quarter-hour, and with any reading, plan or carry-over of the week."""
        shown = (self.series.source, self.series.tested_wh, self.series.energy_wh, self.hours.plan_wh)
        digest = crc32(b"".join(values.tobytes() for values in shown))
        return f"{quarter_of(self.now)}-{digest}-{self.expected.base_wh}"

    def _latest_first(self) -> Iterator[Series]:
        """This week, then each earlier day with readings, for a meter that has been silent since."""
        yield self.series
        point = self.contract.point
        rows = point.reading_days.filter(IN_EFFECT, date__gte=self.contract.start_date).order_by("-date")
        day: date | None = self.week.start
        while day := rows.filter(date__lt=day).values_list("date", flat=True).first():
            yield read_series(point, Period.day_of(day))
