"""One request that waits for the visitor to answer."""

from datetime import datetime

from billing.previews.adjustments import effects_of
from curves.models import Member, SupplyPoint
from curves.rules.clock import WEEK, Period, local_date, monday_of
from portal.requests.breakdown import Breakdown, hours_of
from portal.requests.handling import ask

HOURS_STOPPED = 4
WEEKS_BACK = 6
MESSAGE = "Guasto al compressore: linea ferma fino alla riparazione."


def ask_for_an_adjustment(member: Member, now: datetime) -> None:
    """For the recent stoppage that cost the most bonus."""
    point, monday = member.points.all()[0], monday_of(local_date(now))

    def gain_cents(lowered_wh: dict[int, int]) -> int:
        return sum(effect.gain_cents for effect in effects_of(point, lowered_wh, now))

    stoppages = [_worst_stoppage(point, week) for week in Period(monday - WEEKS_BACK * WEEK, monday).weeks()]
    if dearest := max(filter(None, stoppages), key=gain_cents, default=None):
        planner = member.people.filter(authorisations__isnull=False).earliest("pk")
        ask(Breakdown(), point, {"hours": [list(hour) for hour in dearest.items()]}, MESSAGE, by=planner, now=now)


def _worst_stoppage(point: SupplyPoint, week: Period) -> dict[int, int]:
    """What was drawn, by hour, in the hours in a row that fell furthest below the plan."""
    hours = hours_of(point, week)
    drawn_wh = {n: hour.drawn_wh for n, hour in hours.items() if hour.drawn_wh is not None}
    short_wh = {n: hours[n].planned_wh - wh for n, wh in drawn_wh.items() if wh < hours[n].planned_wh}
    runs = [[n for n in range(first, first + HOURS_STOPPED) if n in short_wh] for first in short_wh]
    return {n: drawn_wh[n] for n in max(runs, key=lambda run: sum(short_wh[n] for n in run), default=[])}
