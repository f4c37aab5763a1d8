"""Lowering hours of closed weeks after a documented breakdown. Hours are numbered from the Unix epoch."""

from collections.abc import Mapping
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from curves import wording
from curves.actions import Action, recorded_as
from curves.models import CurveAdjustment, SupplyPoint, User
from curves.planning.deadlines import deadlines
from curves.planning.plan import NoCurve, adjustments_over, curve_supplies, hourly_curve
from curves.refusals import Refusal
from curves.rules.clock import Period, first_quarter, local_date, quarter_start
from curves.rules.units import to_wh

_CAUSES_SHOWN = 8


def hour_start(hour: int) -> datetime:
    return quarter_start(4 * hour)


def days_of(hours: Mapping[int, int]) -> Period:
    return Period.through(local_date(hour_start(min(hours))), local_date(hour_start(max(hours))))


def planned_hours(point: SupplyPoint, period: Period) -> dict[int, int]:
    """The Wh that count in each hour of the period that is supplied with curves. Raises `Refusal` with no curve."""
    planned: dict[int, int] = {}
    for supply in curve_supplies(point):
        for days, terms in supply.curve_terms.over(supply.period & period) if supply.period & period else ():
            try:
                values_wh = hourly_curve(point, days).clip(max=to_wh(terms.max_power_kw))
            except NoCurve as lack:
                cause = _("No curve is in force on %(day)s. Enter the point's typical curve.")
                raise Refusal(cause % {"day": wording.day(lack.day)}) from None
            planned.update(enumerate(values_wh.tolist(), start=first_quarter(days.start) // 4))
    return planned


def lowered_hours(point: SupplyPoint, period: Period) -> list[tuple[CurveAdjustment, list[tuple[datetime, int]]]]:
    """Each adjustment that stands, with the start and the Wh of its hours that fall in the period."""
    return [
        (adjustment, hours)
        for adjustment in adjustments_over(point, period)
        if (
            hours := [(hour_start(hour), wh) for hour, wh in adjustment.hours if local_date(hour_start(hour)) in period]
        )
    ]


def check_adjustment(point: SupplyPoint, lowered_wh: Mapping[int, int], now: datetime) -> None:
    """Raises `Refusal` unless every hour is in a closed week and goes down."""
    if not lowered_wh:
        raise Refusal(_("Lower at least one hour."))
    days = days_of(lowered_wh)
    causes = [
        _("The week of %(week)s is still open, so the member can change its curve.") % {"week": wording.day(each.week)}
        for each in deadlines(point, days, now)
        if each.is_open
    ]
    planned = planned_hours(point, days)
    for hour, value_wh in sorted(lowered_wh.items()):
        where = {"hour": wording.moment(hour_start(hour)), "planned": wording.kwh(planned.get(hour, 0))}
        if hour not in planned:
            causes.append(_("%(hour)s: the point is not supplied with curves.") % where)
        elif not 0 <= value_wh < planned[hour]:
            causes.append(_("%(hour)s: an adjustment only lowers. Give from 0 to less than %(planned)s.") % where)
    if causes:
        raise Refusal(*causes[:_CAUSES_SHOWN])


@transaction.atomic
def adjust_curve(
    point: SupplyPoint, lowered_wh: Mapping[int, int], reason: str, by: User, now: datetime
) -> CurveAdjustment:
    if not reason.strip():
        raise Refusal(_("Give a reason. The member will see it."))
    point.lock()
    check_adjustment(point, lowered_wh, now)
    days = days_of(lowered_wh)
    with recorded_as(Action.ADJUST_CURVE, reason):
        return point.adjustments.create(
            start_date=days.start,
            last_date=days.last_day,
            hours=sorted(lowered_wh.items()),
            reason=reason.strip(),
            accepted_by=by,
            accepted_at=now,
        )


@transaction.atomic
def withdraw_adjustment(
    adjustment: CurveAdjustment, now: datetime, *, reason: str = "", by: User | None = None
) -> None:
    with recorded_as(Action.WITHDRAW_ADJUSTMENT, reason):
        if not adjustment.mark_withdrawn(reason, by, now):
            raise Refusal(_("This adjustment has already been withdrawn."))
        adjustment.point.mark_changed()
