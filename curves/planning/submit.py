"""Adding a version to a point's curves."""

from datetime import date, datetime

import numpy as np
from django.db import transaction
from django.db.models import Max
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from curves import wording
from curves.actions import Action, recorded_as
from curves.codes import objection_to_code
from curves.models import Curve, SupplyPoint, User
from curves.planning.conflicts import Conflict, conflict_since
from curves.planning.deadlines import deadline_of
from curves.planning.plan import WeekPlan, week_plan
from curves.refusals import Refusal
from curves.rules.clock import WEEK_HOURS, Ints, monday_of
from curves.rules.in_force import Reach

HOURS_NAMED = 6


class Overtaken(Refusal):
    """The curve was based on a version that is no longer the one in force."""


def submit_curve(
    point: SupplyPoint,
    week: date,
    values_wh: Ints,
    *,
    one_week: bool,
    person: User,
    code: str,
    arrived_at: datetime,
    origin: Curve.Origin = Curve.Origin.PAGE,
    based_on: int | None = None,
) -> Curve:
    """A member's change. `arrived_at` is when it reached the server, however long it then waited.

    `based_on` is the number of the version that the person last saw in force. If another now is, they are told.
    """
    if person.member_id != point.member_id:
        raise Refusal(_("This point is not one of your company's."))
    causes = objections(point, week, values_wh, arrived_at)
    if objection := objection_to_code(person, code):
        causes.append(objection)
    if causes:
        raise Refusal(*causes)
    with transaction.atomic():
        point.lock()
        _refuse_if_overtaken(point, week, _reach(one_week), values_wh, based_on)
        _refuse_if_superseded(point, week, _reach(one_week), values_wh, arrived_at)
        if origin == Curve.Origin.PAGE:
            # A draft that differs has gone on in another window since the review, and is not ours to throw away.
            point.drafts.filter(week=week, person=person, hours_wh=values_wh.tolist(), one_week=one_week).delete()
        return add_version(point, week, _reach(one_week), values_wh, origin, arrived_at, author=person)


def enter_curve(
    point: SupplyPoint, week: date, values_wh: Ints, *, one_week: bool, reason: str, by: User, now: datetime
) -> Curve:
    """Staff enter a curve that reached them in time by other means."""
    causes = objections_to_values(point, week, values_wh)
    if not reason.strip():
        causes.append(_("Give a reason. The member will see it."))
    if causes:
        raise Refusal(*causes)
    return add_version(point, week, _reach(one_week), values_wh, Curve.Origin.STAFF, now, author=by, reason=reason)


def set_typical_curve(point: SupplyPoint, start_date: date, values_wh: Ints, *, by: User, now: datetime) -> Curve:
    if causes := objections_to_values(point, monday_of(start_date), values_wh):
        raise Refusal(*causes)
    return add_version(point, start_date, Reach.TYPICAL, values_wh, Curve.Origin.STAFF, now, author=by)


def objections(point: SupplyPoint, week: date, values_wh: Ints, now: datetime) -> list[str]:
    """Everything but the personal code that stands in the way of a member's change."""
    causes = objections_to_values(point, week, values_wh)
    if (deadline := deadline_of(point, week, now)) and not deadline.is_open:
        closed = _("This week closed on %(deadline)s, Italian time. You can still plan the weeks after it.")
        causes.insert(0, closed % {"deadline": wording.moment(deadline.closes_at, seconds=True)})
    return causes


def objections_to_shape(week: date, plan: WeekPlan | None, values_wh: Ints) -> list[str]:
    """What keeps even a draft from being stored."""
    if week != monday_of(week):
        return [_("A week is named by its Monday, here %(monday)s.") % {"monday": wording.day(monday_of(week))}]
    if plan is None:
        return [_("No contract with curves supplies this point in the week of %(day)s.") % {"day": wording.day(week)}]
    if len(values_wh) != WEEK_HOURS:
        return [_("A curve has 168 values, one for each hour. This one has %(count)s.") % {"count": len(values_wh)}]
    return []


def objections_to_values(point: SupplyPoint, week: date, values_wh: Ints) -> list[str]:
    plan = week_plan(point, monday_of(week))
    if (causes := objections_to_shape(week, plan, values_wh)) or plan is None:
        return causes
    if len(negative := np.flatnonzero(values_wh < 0)):
        causes.append(_("Energy cannot be negative. Correct %(hours)s.") % {"hours": name_hours(negative)})
    for limit_wh in np.unique(plan.max_power_wh[values_wh > plan.max_power_wh]):
        above = np.flatnonzero((plan.max_power_wh == limit_wh) & (values_wh > limit_wh))
        causes.append(
            _("No hour can be above the maximum of %(limit)s. Lower %(hours)s.")
            % {"limit": wording.kwh(limit_wh), "hours": name_hours(above)}
        )
    return causes


def name_hours(slots: Ints) -> str:
    named = ", ".join(f"{WEEKDAYS[slot // 24]} {slot % 24:02}:00" for slot in slots[:HOURS_NAMED].tolist())
    if len(slots) <= HOURS_NAMED:
        return named
    return _("%(hours)s and %(count)s more") % {"hours": named, "count": len(slots) - HOURS_NAMED}


@transaction.atomic
def add_version(
    point: SupplyPoint,
    start_date: date,
    reach: Reach,
    values_wh: Ints,
    origin: Curve.Origin,
    confirmed_at: datetime,
    *,
    author: User | None = None,
    reason: str = "",
) -> Curve:
    """Store values that have been checked. Sending the last version again changes nothing, and returns it."""
    point.lock()
    rivals = [Reach.TYPICAL] if reach == Reach.TYPICAL else [Reach.ONWARD, Reach.ONE_WEEK]
    last = point.curves.filter(start_date=start_date, reach__in=rivals).first()
    if last and last.reach == reach and np.array_equal(last.values_wh, values_wh):
        return last
    curve = Curve(
        point=point,
        number=point.curves.aggregate(last=Max("number", default=0))["last"] + 1,
        start_date=start_date,
        reach=reach.value,
        origin=origin,
        author=author,
        reason=reason.strip(),
        confirmed_at=confirmed_at,
    )
    curve.values_wh = values_wh
    with recorded_as(Action.ENTER_CURVE, reason):
        curve.save()
    return curve


def _refuse_if_overtaken(point: SupplyPoint, week: date, reach: Reach, values_wh: Ints, based_on: int | None) -> None:
    plan = week_plan(point, week)
    if plan is None or (conflict := conflict_since(point, plan, based_on)) is None:
        return
    is_resend = plan.is_own and conflict.current.reach == reach and np.array_equal(plan.values_wh, values_wh)
    if not is_resend:
        changed = [_("It changed %(hours)s.") % {"hours": name_hours(conflict.slots)}] if len(conflict.slots) else []
        raise Overtaken(" ".join([conflict.headline, *changed, _("Keep that version, or base your curve on it.")]))


def _refuse_if_superseded(point: SupplyPoint, week: date, reach: Reach, values_wh: Ints, arrived_at: datetime) -> None:
    """Requests that wait can be served out of order, and the last to arrive is the one that counts."""
    last = point.curves.filter(start_date=week, origin__in=[Curve.Origin.PAGE, Curve.Origin.API]).first()
    if last is None or last.confirmed_at <= arrived_at:
        return
    if last.reach != reach or not np.array_equal(last.values_wh, values_wh):
        raise Refusal(Conflict(last, values_wh).headline, _("Keep that version, or base your curve on it."))


def _reach(one_week: bool) -> Reach:
    return Reach.ONE_WEEK if one_week else Reach.ONWARD
