"""One request that waits for the visitor to answer."""

from datetime import datetime

from curves.models import Member
from curves.rules.clock import WEEK, Period, local_date
from portal.requests.breakdown import Breakdown, hours_of
from portal.requests.handling import ask

HOURS_STOPPED = 4


def ask_for_an_adjustment(member: Member, now: datetime) -> None:
    """For the hours in a row that fell furthest below the plan, two weeks ago."""
    point = member.points.all()[0]
    hours = hours_of(point, Period.week_of(local_date(now) - 2 * WEEK))
    drawn_wh = {n: hour.drawn_wh for n, hour in hours.items() if hour.drawn_wh is not None}
    short_wh = {n: hours[n].planned_wh - wh for n, wh in drawn_wh.items() if wh < hours[n].planned_wh}
    runs = [[n for n in range(first, first + HOURS_STOPPED) if n in short_wh] for first in short_wh]
    if worst := max(runs, key=lambda run: sum(short_wh[n] for n in run), default=None):
        details = {"hours": [[n, drawn_wh[n]] for n in worst]}
        planner = member.people.filter(authorisations__isnull=False).earliest("pk")
        ask(
            Breakdown(),
            point,
            details,
            "Guasto al compressore: linea ferma fino alla riparazione.",
            by=planner,
            now=now,
        )
