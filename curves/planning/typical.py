"""A typical curve proposed from a point's history, however long ago that ends."""

from dataclasses import replace
from datetime import date

import numpy as np

from curves.models import SupplyPoint
from curves.planning.suggest import civil_holidays
from curves.readings.series import read_series
from curves.rules.clock import DAY, WEEK, Period, local_date, monday_of
from curves.rules.suggestion import HISTORY, Calendar, Proposal, suggest
from curves.rules.units import to_wh

LOOK_BACK = 104 * WEEK


def propose_typical(point: SupplyPoint, today: date) -> Proposal | None:
    """An ordinary week, within the PM. None without a contract with curves, or without a whole hour of readings."""
    supplies = point.supplies.filter(has_curves=True)
    supply = supplies.filter(last_date__gte=today).first() or supplies.last()
    searched = Period(today - LOOK_BACK, today)
    read_hours = np.flatnonzero(read_series(point, searched).hourly_complete)
    if supply is None or not len(read_hours):
        return None
    end = local_date(searched.hour_start(int(read_hours[-1]))) + DAY
    past = Period(end - HISTORY, end)
    calendar = Calendar(civil_holidays("IT", Period(past.start, end + HISTORY)))
    week = monday_of(end) + WEEK
    while any(map(calendar.is_closed, Period.week_of(week).days())):
        week += WEEK
    proposal = suggest(read_series(point, past), week, calendar)
    max_power_wh = to_wh(supply.curve_terms.on(today).max_power_kw)
    return proposal and replace(proposal, values_wh=np.minimum(proposal.values_wh, max_power_wh))
