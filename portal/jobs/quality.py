"""Checking readings, and telling staff what was found."""

from datetime import datetime

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from curves.models import Alert, User
from curves.quality.alerts import check_point, open_alerts, points_to_check
from portal.mail import outbox
from portal.queue.backlog import Backlog, run_apart
from portal.queue.celery import app
from portal.queue.enqueue import enqueue

POINTS_A_JOB = 50
ALERTS_NAMED = 20


def sweep(now: datetime) -> None:
    if points_to_check(now).exists():
        Backlog(check_batch).start()
    if Alert.objects.filter(is_told=False).exists():
        enqueue(tell_staff)


@app.task(name="portal.jobs.quality.check_batch")
def check_batch(turn: str) -> None:
    due = points_to_check(timezone.now()).order_by("quality_check__due_at").values_list("pk", flat=True)
    run_apart(check_readings, Backlog(check_batch).take_batch(turn, due.all, POINTS_A_JOB))


@app.task(name="portal.jobs.quality.check_readings")
def check_readings(point_id: int) -> None:
    for point in points_to_check(timezone.now()).filter(pk=point_id):
        check_point(point, timezone.now())


@app.task(name="portal.jobs.quality.tell_staff")
@transaction.atomic
def tell_staff() -> None:
    """One mail a person for all that is new, so that a network outage is not a mail for each meter."""
    untold = list(Alert.objects.filter(is_told=False).select_for_update().order_by("pk").values_list("pk", flat=True))
    news = open_alerts().filter(pk__in=untold).select_related("point")
    if count := news.count():
        context = {"alerts": list(news[:ALERTS_NAMED]), "count": count, "further": max(0, count - ALERTS_NAMED)}
        path = reverse("admin:curves_alert_changelist")
        for person in User.objects.filter(is_staff=True):
            if person.has_perm("curves.view_alert") or person.has_perm("curves.change_alert"):
                outbox.post(person, "alerts", path, timezone.now(), about=str(untold[0]), context=context)
    Alert.objects.filter(pk__in=untold).update(is_told=True)
