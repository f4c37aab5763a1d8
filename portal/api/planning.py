"""Weekly curves, their versions and their deadlines."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Literal

import numpy as np
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables
from ninja import Router
from ninja.errors import HttpError
from pydantic import AfterValidator, BaseModel, Field

from curves import wording
from curves.models import Curve
from curves.planning.deadlines import Deadline, deadline_of, deadlines, next_deadline
from curves.planning.plan import week_plan
from curves.planning.submit import submit_curve
from curves.refusals import Refusal
from curves.rules.clock import WEEK_HOURS, Ints, monday_of
from curves.rules.in_force import Reach
from curves.rules.units import to_kwh, to_wh
from portal.api.auth import ApiRequest, point_of, scoped
from portal.api.encoding import Day, Exact, bounded_period
from portal.api.paging import Limit, Offset
from portal.models import Scope

router = Router(tags=["Curves and deadlines"], auth=scoped(Scope.READ))

MAX_DEADLINE_DAYS = 366
# Far beyond any maximum power, whose own objection names the hour.
MAX_KWH = 10**9


def _in_whole_wh(energy_kwh: Decimal) -> Decimal:
    if energy_kwh != round(energy_kwh, 3):
        raise ValueError(_("Energy is exact to the Wh. Round it to three decimals."))
    return energy_kwh


class CurveIn(BaseModel, extra="forbid"):
    values_kwh: list[Annotated[Decimal, Field(gt=-MAX_KWH, lt=MAX_KWH), AfterValidator(_in_whole_wh)]] = Field(
        max_length=10 * WEEK_HOURS, description="168 clock hours, from Monday 00:00 to Sunday 23:00."
    )
    reach: Literal["one_week", "onward"] = Field(description="This week only, or until changed again.")
    personal_code: str = Field(max_length=40, repr=False)
    based_on: int | None = Field(
        None, ge=0, lt=2**31, description="The week's `version` as last read, 0 for none. Refused if it has changed."
    )


class VersionOut(BaseModel):
    number: int
    first_day: date
    reach: Reach
    origin: Curve.Origin
    author: str | None
    reason: str
    confirmed_at: datetime
    values_kwh: list[Exact]


class VersionsOut(BaseModel):
    count: int
    versions: list[VersionOut]


class DeadlineOut(BaseModel):
    week: date
    closes_at: datetime = Field(description="Its own second is still in time.")
    is_open: bool
    moved: bool = Field(description="Too few reliable hours moved it to the later deadline.")
    excluded: bool = Field(description="The week does not count for the weekly bonuses.")
    required_hours: int
    reliable_at_regular: int | None
    reliable_at_late: int | None
    extension_reason: str | None


class WeekOut(BaseModel):
    week: date
    version: int | None = Field(description="Null, like the values, while the point has no curve.")
    values_kwh: list[Exact] | None = Field(description="Clipped to the maximum power.")
    max_kwh: list[Exact]
    clipped_hours: int
    deadline: DeadlineOut


@router.get("/points/{code}/weeks/{week}", response=WeekOut)
def read_week(request: ApiRequest, code: str, week: Day) -> WeekOut:
    """The curve in force in the week that starts on this Monday, and its deadline."""
    point = point_of(request, code)
    if week != monday_of(week):
        raise Refusal(_("A week is named by its Monday, here %(monday)s.") % {"monday": wording.day(monday_of(week))})
    plan, deadline = week_plan(point, week), deadline_of(point, week, request.arrived_at)
    if plan is None or deadline is None:
        unsupplied = _("No contract with curves supplies this point in the week of %(day)s.")
        raise HttpError(404, unsupplied % {"day": wording.day(week)})
    return WeekOut(
        week=week,
        version=plan.curve.number if plan.curve else None,
        values_kwh=_in_kwh(plan.values_wh) if plan.curve else None,
        max_kwh=_in_kwh(plan.max_power_wh),
        clipped_hours=plan.clipped_hours,
        deadline=_deadline(deadline),
    )


@router.put("/points/{code}/weeks/{week}", response=VersionOut, auth=scoped(Scope.CURVES))
@sensitive_variables()
def submit_week(request: ApiRequest, code: str, week: Day, curve: CurveIn) -> VersionOut:
    """Confirm a curve as the token's person, under the page's rules. Sending it again changes nothing."""
    assert request.auth.person is not None, "Only personal tokens have this scope."
    stored = submit_curve(
        point_of(request, code),
        week,
        np.array([to_wh(value) for value in curve.values_kwh], np.int64),
        one_week=curve.reach == "one_week",
        person=request.auth.person,
        code=curve.personal_code,
        arrived_at=request.arrived_at,
        origin=Curve.Origin.API,
        based_on=curve.based_on,
    )
    return _version(stored)


@router.get("/points/{code}/curves", response=VersionsOut)
def list_versions(
    request: ApiRequest, code: str, week: Day | None = None, limit: Limit = 20, offset: Offset = 0
) -> VersionsOut:
    """Every confirmed version, latest first; with `week`, only those that start on that day."""
    found = point_of(request, code).curves.select_related("author")
    if week:
        found = found.filter(start_date=week)
    return VersionsOut(count=found.count(), versions=[_version(curve) for curve in found[offset : offset + limit]])


@router.get("/points/{code}/deadlines", response=list[DeadlineOut])
def list_deadlines(request: ApiRequest, code: str, first_day: Day, last_day: Day) -> list[DeadlineOut]:
    """Those of the supplied weeks that touch up to 366 days."""
    point, period = point_of(request, code), bounded_period(first_day, last_day, MAX_DEADLINE_DAYS)
    return [_deadline(each) for each in deadlines(point, period, request.arrived_at)]


@router.get("/points/{code}/deadlines/next", response=DeadlineOut)
def read_next_deadline(request: ApiRequest, code: str) -> DeadlineOut:
    """That of the first week that can still be changed."""
    if (deadline := next_deadline(point_of(request, code), request.arrived_at)) is None:
        raise HttpError(404, _("This point has no week left to plan."))
    return _deadline(deadline)


def _in_kwh(values_wh: Ints) -> list[Decimal]:
    return [to_kwh(value) for value in values_wh.tolist()]


def _version(curve: Curve) -> VersionOut:
    return VersionOut(
        number=curve.number,
        first_day=curve.start_date,
        reach=Reach(curve.reach),
        origin=Curve.Origin(curve.origin),
        author=str(curve.author) if curve.author else None,
        reason=curve.reason,
        confirmed_at=curve.confirmed_at,
        values_kwh=_in_kwh(curve.values_wh),
    )


def _deadline(deadline: Deadline) -> DeadlineOut:
    verdict = deadline.verdict
    return DeadlineOut(
        week=deadline.week,
        closes_at=deadline.closes_at,
        is_open=deadline.is_open,
        moved=verdict.moved,
        excluded=verdict.excluded,
        required_hours=verdict.required_hours,
        reliable_at_regular=verdict.reliable_at_regular,
        reliable_at_late=verdict.reliable_at_late,
        extension_reason=deadline.extension.reason if deadline.extension else None,
    )
