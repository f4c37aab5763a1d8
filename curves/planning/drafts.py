"""Each person's unconfirmed work on a week. A draft goes once its author confirms it."""

from datetime import date, datetime

from django.db import transaction
from django.utils.translation import gettext as _

from curves.models import Curve, Draft, SupplyPoint, User
from curves.planning.plan import week_plan
from curves.planning.submit import objections_to_shape
from curves.refusals import Refusal
from curves.rules.clock import Ints, monday_of
from curves.rules.in_force import Reach


@transaction.atomic
def save_draft(
    point: SupplyPoint,
    week: date,
    values_wh: Ints,
    *,
    person: User,
    now: datetime,
    one_week: bool = False,
    based_on: int | None = None,
) -> Draft:
    """Without `based_on`, a draft keeps its base, and a new one takes the version in force.

    A closed week takes a draft too, so that work overtaken by the deadline can be used for a later week.
    """
    if person.member_id != point.member_id:
        raise Refusal(_("This point is not one of your company's."))
    plan = week_plan(point, monday_of(week))
    if (causes := objections_to_shape(week, plan, values_wh)) or plan is None:
        raise Refusal(*causes)
    fields = {"hours_wh": values_wh.tolist(), "one_week": one_week, "saved_at": now}
    if based_on is not None:
        fields["based_on"] = based_on
    first = {"based_on": plan.curve.number if plan.curve else 0} | fields
    return point.drafts.update_or_create(week=week, person=person, defaults=fields, create_defaults=first)[0]


@transaction.atomic
def restore_version(version: Curve, week: date, *, person: User, now: datetime) -> Draft:
    """Begin the person's draft afresh from a version's values."""
    discard_draft(version.point, week, person)
    one_week = version.reach == Reach.ONE_WEEK
    return save_draft(version.point, week, version.values_wh, person=person, now=now, one_week=one_week)


def drafts_of_week(point: SupplyPoint, week: date) -> list[Draft]:
    """Of those who can still sign in, the latest first."""
    drafts = Draft.objects.filter(point=point, week=week, person__is_active=True)
    return list(drafts.select_related("person").order_by("-saved_at"))


def draft_of(point: SupplyPoint, week: date, person: User) -> Draft | None:
    return next((draft for draft in drafts_of_week(point, week) if draft.person_id == person.pk), None)


def drafts_from(point: SupplyPoint, week: date, person: User) -> list[Draft]:
    """The person's, for that week and the later ones."""
    return list(Draft.objects.filter(point=point, person=person, week__gte=week).order_by("week"))


def discard_draft(point: SupplyPoint, week: date, person: User) -> None:
    point.drafts.filter(week=week, person=person).delete()
