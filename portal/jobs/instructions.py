from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from curves.models import StandingInstruction, SupplyPoint
from curves.planning.instructions import Outcome, active_instructions, carry_out
from curves.rules.clock import Period
from portal.mail import outbox
from portal.mail.news.base import site_name
from portal.queue.backlog import Backlog, run_apart
from portal.queue.celery import app

POINTS_A_BATCH = 25


def sweep(now: datetime) -> None:
    if _due_points(now).exists():
        Backlog(follow_all).start()


@app.task(name="portal.jobs.instructions.follow_all")
def follow_all(turn: str) -> None:
    """They have a deadline, so they do not give way to other jobs between batches."""
    run_apart(follow_instruction, Backlog(follow_all).take_all(turn, _due_points(timezone.now()).all, POINTS_A_BATCH))


@app.task(name="portal.jobs.instructions.follow_instruction")
def follow_instruction(point_id: int) -> None:
    # One transaction, so that no curve is submitted without its mail.
    with transaction.atomic():
        now = timezone.now()
        for outcome in carry_out(SupplyPoint.objects.get(pk=point_id), now):
            _tell(outcome, now)


def _due_points(now: datetime) -> QuerySet[StandingInstruction, int]:
    return active_instructions().filter(due_at__lte=now).order_by("due_at", "pk").values_list("point", flat=True)


def _tell(outcome: Outcome, now: datetime) -> None:
    point, week = outcome.instruction.point, Period.week_of(outcome.deadline.week)
    context = {"point": point, "site": site_name(point), "week": week, "deadline": outcome.deadline}
    if outcome.curve:
        context |= {"curve": outcome.curve, "total_wh": int(outcome.curve.values_wh[week.week_slots()].sum())}
    name, path = f"instruction_{outcome.result}", reverse("curve_week", args=[point.code, week.start])
    outbox.post(outcome.instruction.person, name, path, now, about=f"{point.pk}:{week.start}", context=context)
