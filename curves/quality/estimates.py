"""Filling a gap with a marked estimate, which any later reading replaces, and withdrawing one."""

from datetime import datetime

import numpy as np
from django.db import transaction
from django.utils.translation import gettext as _

from curves import wording
from curves.actions import Action, recorded_as
from curves.models import Estimate, SupplyPoint, User
from curves.quality.coverage import expected_quarters
from curves.readings.series import read_series
from curves.readings.store import store_readings
from curves.refusals import Refusal
from curves.rules.clock import Period, first_quarter
from curves.rules.estimates import REACH, DayEstimate, estimate_day
from curves.rules.readings import Quality, Readings, Source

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
@recorded_as(Action.ESTIMATE)
def store_estimates(
    point: SupplyPoint, period: Period, now: datetime, *, previewed_wh: int, by: User | None = None
) -> int:
    """Store the proposal if it still comes to what the person saw, and return how many quarter-hours it fills."""
    point.lock()
    estimates = propose_estimates(point, period, now)
    if sum(estimate.energy_wh for estimate in estimates) != previewed_wh:
        raise Refusal(_("The estimate has changed since you saw it. Check the new one, and store it again."))
    readings = Readings.joined([estimate.readings for estimate in estimates])
    point.estimates.create(
        start_date=estimates[0].day,
        last_date=estimates[-1].day,
        quarters=readings.quarter.tolist(),
        energy_wh=previewed_wh,
        author=by,
        stored_at=now,
    )
    return store_readings(point, readings, Source.STAFF, now)


@transaction.atomic
def withdraw_estimate(estimate: Estimate, *, reason: str, by: User, now: datetime) -> int:
    """Its values are cancelled, and so stay on record. Returns how many quarter-hours are then without a reading."""
    if not reason.strip():
        raise Refusal(_("Give a reason. It stays on record."))
    point, quarters = estimate.point, np.array(estimate.quarters, np.int64)
    point.lock()
    with recorded_as(Action.WITHDRAW_ESTIMATE, reason):
        if not estimate.mark_withdrawn(reason, by, now):
            raise Refusal(_("This estimate has already been withdrawn."))
        cancelled = Readings.of(quarters, np.zeros_like(quarters), quality=Quality.CANCELLED)
        store_readings(point, cancelled, Source.STAFF, now)
    present = read_series(point, estimate.period).present
    return int((~present[quarters - first_quarter(estimate.start_date)]).sum())
