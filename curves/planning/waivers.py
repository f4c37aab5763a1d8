"""Letting an excluded week count after all, and taking that back."""

from datetime import date, datetime

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from curves import wording
from curves.actions import Action, recorded_as
from curves.models import DeadlineOutcome, SupplyPoint, User, Waiver
from curves.models.waivers import waiver_reason
from curves.planning.deadlines import record_outcomes
from curves.refusals import Refusal
from curves.rules.clock import WEEK, monday_of


def exclusions() -> QuerySet[DeadlineOutcome]:
    """Those on record that no waiver lifts."""
    failed = DeadlineOutcome.objects.filter(reliable_at_late__lt=F("required_hours"))
    return failed.alias(waiver_reason=waiver_reason()).filter(waiver_reason="")


@transaction.atomic
def waive_exclusion(week: date, point: SupplyPoint | None, *, reason: str, by: User, now: datetime) -> list[Waiver]:
    """With no point, for every point whose week is excluded by now."""
    if not reason.strip():
        raise Refusal(_("Give a reason. The member will see it."))
    if week != monday_of(week):
        raise Refusal(_("A week is named by its Monday, here %(monday)s.") % {"monday": wording.day(monday_of(week))})
    supplied = SupplyPoint.objects.filter(
        supplies__has_curves=True, supplies__start_date__lt=week + WEEK, supplies__last_date__gte=week
    )
    points = list((supplied.filter(pk=point.pk) if point else supplied).distinct().order_by("pk"))
    for each in points:
        # This locks the point, and records a test that the schedule has not come to yet.
        record_outcomes(each, now)
    excluded = exclusions().filter(week=week, point__in=points).select_related("point").order_by("point")
    if not excluded:
        cause = _("The week of %(week)s has no exclusion to waive. Look it up under Deadline outcomes.")
        raise Refusal(cause % {"week": wording.day(week)})
    with recorded_as(Action.WAIVE_EXCLUSION, reason):
        return [
            outcome.point.waivers.create(week=week, reason=reason.strip(), granted_by=by, granted_at=now)
            for outcome in excluded
        ]


@transaction.atomic
def withdraw_waiver(waiver: Waiver, *, reason: str, by: User, now: datetime) -> None:
    if not reason.strip():
        raise Refusal(_("Give a reason. The member will see it."))
    waiver.point.lock()
    with recorded_as(Action.WITHDRAW_WAIVER, reason):
        if not waiver.mark_withdrawn(reason, by, now):
            raise Refusal(_("This waiver has already been withdrawn."))
        waiver.point.mark_changed()
