"""Deadlines and new versions of a curve."""

from datetime import datetime, time
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Value
from django.urls import reverse

from billing.models import Contract
from curves.models import Curve, DeadlineExtension, DeadlineOutcome, SupplyPoint, SupplyTerms
from curves.planning.deadlines import Deadline, deadline_of, next_deadline
from curves.planning.drafts import drafts_of_week
from curves.planning.instructions import instruction_of, will_submit
from curves.planning.plan import week_plan
from curves.rules.clock import DAY, ROME, WEEK, Period, local_date, monday_of
from curves.rules.deadlines import tested_week
from curves.rules.terms import CurveTerms
from portal.mail.news.base import RECENT, News, contracts_with_curves, site_name

REMIND_FROM = time(9)


def contracts_near_deadline(now: datetime) -> QuerySet[Contract]:
    """Looked at on the day before, and again on the day itself in case the portal was down."""
    today = local_date(now)
    contracts = contracts_with_curves(today).annotate(stage=Value(today.isoformat()))
    if now.astimezone(ROME).time() < REMIND_FROM:
        return contracts.none()
    weekdays = [today.weekday(), (today + DAY).weekday()]
    falls_due = Q(values__deadline_weekday__in=weekdays)
    if CurveTerms.model_fields["deadline_weekday"].default in weekdays:
        falls_due |= Q(is_partial=False) & ~Q(values__has_key="deadline_weekday")
    terms = SupplyTerms.objects.filter(falls_due, supply=OuterRef("pk"))
    return contracts.filter(Exists(terms))


def reminder(contract: Contract, now: datetime) -> News | None:
    point = contract.point
    deadline = next_deadline(point, now)
    if deadline is None or local_date(deadline.closes_at) > local_date(now) + DAY:
        return None
    if (plan := week_plan(point, deadline.week)) is None or plan.is_own:
        return None
    known = {
        "has_curve": plan.curve is not None,
        "has_draft": bool(drafts_of_week(point, deadline.week)),
        "will_submit": will_submit(instruction_of(point), deadline),
    }
    return _about_deadline(point, deadline, f"{point.pk}:{deadline.week}", now, **known)


def moved_deadlines(now: datetime) -> QuerySet[DeadlineOutcome]:
    next_week = monday_of(local_date(now)) + WEEK
    moved = DeadlineOutcome.objects.filter(week=next_week, reliable_at_regular__lt=F("required_hours"), late_at__gt=now)
    return moved.select_related("point").annotate(stage=Value(""))


def deadline_moved(outcome: DeadlineOutcome, now: datetime) -> News | None:
    if (deadline := deadline_of(outcome.point, outcome.week, now)) is None:
        return None
    tested = tested_week(outcome.week)
    return _about_deadline(outcome.point, deadline, str(outcome.pk), outcome.regular_at, tested=tested)


def running_extensions(now: datetime) -> QuerySet[DeadlineExtension]:
    return DeadlineExtension.objects.filter(until_at__gt=now).select_related("point").annotate(stage=Value(""))


def deadline_extended(extension: DeadlineExtension, now: datetime) -> News | None:
    deadline = deadline_of(extension.point, extension.week, now)
    if deadline is None or deadline.extension != extension:
        return None
    return _about_deadline(extension.point, deadline, str(extension.pk), extension.granted_at)


def new_versions(now: datetime) -> QuerySet[Curve]:
    confirmed = Curve.objects.filter(confirmed_at__gt=now - RECENT).exclude(origin=Curve.Origin.BOOK)
    return confirmed.select_related("point", "author").annotate(stage=Value(""))


def receipt(curve: Curve, now: datetime) -> News:
    point = curve.point
    context = {"site": site_name(point), "curve": curve, "total_wh": int(curve.values_wh.sum())}
    path = reverse("curve_receipt", args=[point.code, curve.number])
    return News(point.member_id, str(curve.pk), curve.confirmed_at, path, context)


def _about_deadline(point: SupplyPoint, deadline: Deadline, about: str, happened_at: datetime, **more: Any) -> News:
    context = {"site": site_name(point), "deadline": deadline, "week": Period.week_of(deadline.week), **more}
    return News(point.member_id, about, happened_at, reverse("curve_week", args=[point.code, deadline.week]), context)
