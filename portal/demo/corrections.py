"""One correction in the demo's past: the distributor restates a day that had been billed."""

from datetime import datetime

import numpy as np

from curves.models import SupplyPoint
from curves.readings.series import read_series
from curves.readings.store import store_readings
from curves.rules.clock import WEEK, Period, add_months, first_quarter, monday_of
from curves.rules.readings import Readings, Source

RESTATED_PERCENT = 96


def restate_a_day(point: SupplyPoint, closing: Period, now: datetime) -> None:
    """A Monday of the month before the one that is closing, whose documents then carry the difference."""
    day = Period.day_of(monday_of(add_months(closing.start, -1) + 2 * WEEK))
    energy_wh = read_series(point, day).energy_wh * RESTATED_PERCENT // 100
    quarters = first_quarter(day.start) + np.arange(len(energy_wh))
    store_readings(point, Readings.of(quarters, energy_wh), Source.DISTRIBUTOR, now)
