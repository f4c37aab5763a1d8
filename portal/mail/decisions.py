"""Telling a member's people of a decision by staff that changes their bonuses. Nobody can turn these off."""

from datetime import datetime

from django.urls import reverse

from curves.models import CurveAdjustment, User, Waiver
from curves.rules.clock import Period, monday_of
from portal.mail.news.base import site_name
from portal.mail.outbox import post


def tell_of_waiver(waiver: Waiver, now: datetime) -> None:
    """That it was granted or, by now, withdrawn."""
    _tell("waiver_withdrawn" if waiver.withdrawn_at else "waiver", waiver, Period.week_of(waiver.week), now)


def tell_of_withdrawn_adjustment(adjustment: CurveAdjustment, now: datetime) -> None:
    _tell("adjustment_withdrawn", adjustment, Period.through(adjustment.start_date, adjustment.last_date), now)


def _tell(name: str, decision: Waiver | CurveAdjustment, period: Period, now: datetime) -> None:
    point = decision.point
    path = reverse("curve_week", args=[point.code, monday_of(period.start)])
    context = {"site": site_name(point), "decision": decision, "period": period}
    for person in User.objects.filter(member=point.member_id, is_active=True).select_related("member"):
        post(person, name, path, now, about=str(decision.pk), context=context)
