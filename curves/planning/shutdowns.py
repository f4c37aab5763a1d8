"""A member's calendar of closures, and planning the curves of one in a single step."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256

import numpy as np
from django.db import transaction
from django.utils.translation import gettext as _

from curves import wording
from curves.codes import objection_to_code, require_authorised
from curves.models import Closure, Curve, Draft, Member, SupplyPoint, User
from curves.planning.deadlines import Deadline, deadlines
from curves.planning.plan import WeekPlan, week_plan
from curves.planning.submit import add_version, objections
from curves.planning.suggest import closed_day_wh
from curves.refusals import Refusal
from curves.rules.clock import Ints, Period
from curves.rules.in_force import Reach

LONGEST_DAYS = 366


@dataclass(frozen=True)
class Shutdown:
    member: Member
    days: Period
    points: Sequence[SupplyPoint] = ()
    """Empty for all the member's points, those to come included."""
    note: str = ""

    @property
    def affected_points(self) -> list[SupplyPoint]:
        """In one order, so that two shutdowns never wait for each other's locks."""
        return sorted(self.points or self.member.points.all(), key=lambda point: point.code)


@dataclass(frozen=True)
class ShutWeek:
    """One point's week, as it is and as the shutdown would leave it."""

    point: SupplyPoint
    closed_days: Period
    deadline: Deadline
    plan: WeekPlan
    values_wh: Ints

    @property
    def period(self) -> Period:
        return Period.week_of(self.plan.week)

    @property
    def is_confirmed(self) -> bool:
        """Whether these very values are already the week's own, as they are on a second click."""
        is_one_week = self.plan.curve is not None and self.plan.curve.reach == Reach.ONE_WEEK
        return is_one_week and np.array_equal(self.plan.values_wh, self.values_wh)

    @property
    def before_wh(self) -> int:
        return int(self.plan.values_wh[self.period.week_slots()].sum())

    @property
    def after_wh(self) -> int:
        return int(self.values_wh[self.period.week_slots()].sum())


def add_closures(shutdown: Shutdown, *, person: User) -> None:
    """Only the calendar changes. Adding the same days again adds nothing."""
    require_authorised(person, shutdown.member.pk)
    _check(shutdown)
    days = {"start_date": shutdown.days.start, "last_date": shutdown.days.last_day}
    points: Sequence[SupplyPoint | None] = shutdown.points or [None]
    with transaction.atomic():
        for point in points:
            if not (same := shutdown.member.closures.filter(point=point, **days)).exists():
                shutdown.member.closures.create(point=point, note=shutdown.note, **days)
            elif shutdown.note:
                same.update(note=shutdown.note)


def remove_closure(closure: Closure, *, person: User) -> None:
    """Curves that were confirmed for its days stay."""
    require_authorised(person, closure.member_id)
    closure.delete()


def shut_weeks(shutdown: Shutdown, now: datetime) -> list[ShutWeek]:
    """Every week supplied with curves that the shutdown touches, open or not."""
    _check(shutdown)
    return [week for point in shutdown.affected_points for week in _weeks_of(point, shutdown.days, now)]


def drafts_in(weeks: Sequence[ShutWeek]) -> list[Draft]:
    """The unconfirmed work on those weeks, which a shutdown neither builds on nor changes."""
    shut = {(week.point.pk, week.plan.week) for week in weeks}
    drafts = Draft.objects.filter(point__in={week.point for week in weeks}, person__is_active=True)
    named = drafts.select_related("point", "person").order_by("point__code", "week")
    return [draft for draft in named if (draft.point_id, draft.week) in shut]


def fingerprint(weeks: Sequence[ShutWeek]) -> str:
    """Of what would be stored and what it replaces, so that nobody confirms anything but what they reviewed."""
    changes = [
        (week.point.pk, week.plan.week, week.plan.values_wh.tolist(), week.values_wh.tolist())
        for week in weeks
        if week.deadline.is_open
    ]
    return sha256(repr(changes).encode()).hexdigest()


def submit_shutdown(shutdown: Shutdown, *, reviewed: str, person: User, code: str, arrived_at: datetime) -> list[Curve]:
    """Enter it in the calendar and give each open week a version of its own: all of them, or none."""
    require_authorised(person, shutdown.member.pk)
    if objection := objection_to_code(person, code):
        raise Refusal(objection)
    with transaction.atomic():
        for point in shutdown.affected_points:
            point.lock()
        weeks = [week for week in shut_weeks(shutdown, arrived_at) if week.deadline.is_open]
        if fingerprint(weeks) != reviewed and not (weeks and all(week.is_confirmed for week in weeks)):
            raise Refusal(_("A week has closed or changed since you reviewed it. Check the weeks and confirm again."))
        if not weeks:
            raise Refusal(_("No open week has any of these days. You can still add them to the calendar."))
        if causes := [cause for week in weeks for cause in _objections(week, arrived_at)]:
            raise Refusal(*causes)
        add_closures(shutdown, person=person)
        return [
            add_version(
                week.point, week.plan.week, Reach.ONE_WEEK, week.values_wh, Curve.Origin.PAGE, arrived_at, author=person
            )
            for week in weeks
        ]


def _check(shutdown: Shutdown) -> None:
    if not shutdown.days:
        raise Refusal(_("The last day cannot be before the first."))
    if shutdown.days.day_count > LONGEST_DAYS:
        raise Refusal(_("A closure can last a year at most. Check the two dates."))
    if any(point.member_id != shutdown.member.pk for point in shutdown.points):
        raise Refusal(_("This point is not one of your company's."))


def _weeks_of(point: SupplyPoint, days: Period, now: datetime) -> list[ShutWeek]:
    if not (supplied := deadlines(point, days, now)):
        return []
    weeks, level_wh = [], closed_day_wh(point, now)
    for deadline in supplied:
        if plan := week_plan(point, deadline.week):
            closed_days, by_day = Period.week_of(plan.week) & days, plan.values_wh.reshape(7, 24)
            by_day[[day.weekday() for day in closed_days.days()]] = level_wh
            weeks.append(ShutWeek(point, closed_days, deadline, plan, np.minimum(by_day.ravel(), plan.max_power_wh)))
    return weeks


def _objections(week: ShutWeek, now: datetime) -> list[str]:
    causes = objections(week.point, week.plan.week, week.values_wh, now)
    if week.plan.curve is None and week.closed_days != week.period:
        causes.append(_("No curve covers its working days. Plan that week first."))
    return [f"{week.point}, {wording.days(week.period)}: {cause}" for cause in causes]
