"""Filling a gap with a marked estimate, which any later reading replaces."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from curves import wording
from curves.models import SupplyPoint
from curves.quality.coverage import expected_quarters
from curves.readings.series import read_series
from curves.readings.store import store_readings
from curves.refusals import Refusal
from curves.rules.clock import Period
from curves.rules.estimates import REACH, DayEstimate, estimate_day
from curves.rules.readings import Readings, Source

MOST_DAYS = 31


def propose_estimates(point: SupplyPoint, period: Period, now: datetime) -> list[DayEstimate]:
    """For the supplied quarter-hours that have ended and have no reading. Nothing is stored."""
    if not 0 < period.day_count <= MOST_DAYS:
        raise Refusal(_("Choose from 1 to %(most)s days, the first no later than the last.") % {"most": MOST_DAYS})
    series = read_series(point, Period(period.start - REACH, period.end + REACH))
    missing = expected_quarters(period, list(point.supplies.all()), now) & ~series[period].present
    estimates = {
        day: estimate_day(series, day, wanted)
        for day in period.days()
        if (wanted := missing[period.quarters_of(Period.day_of(day))]).any()
    }
    if not estimates:
        raise Refusal(_("No reading is missing on these days. Only supplied times that have ended can be estimated."))
    if unmatched := [day for day, estimate in estimates.items() if estimate is None]:
        cause = _(
            "%(day)s has no like day within %(weeks)s weeks on which the missing times were measured. "
            "Import more readings, or leave that day out."
        )
        raise Refusal(*(cause % {"day": wording.day(day), "weeks": REACH.days // 7} for day in unmatched))
    return [estimate for estimate in estimates.values() if estimate]


@transaction.atomic
def store_estimates(point: SupplyPoint, period: Period, now: datetime, *, previewed_wh: int) -> int:
    """Store the proposal if it still comes to what the person saw, and return how many quarter-hours it fills."""
    point.lock()
    estimates = propose_estimates(point, period, now)
    if sum(estimate.energy_wh for estimate in estimates) != previewed_wh:
        raise Refusal(_("The estimate has changed since you saw it. Check the new one, and store it again."))
    return store_readings(point, Readings.joined([estimate.readings for estimate in estimates]), Source.STAFF, now)
