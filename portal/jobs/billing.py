"""Settling, issuing and making files, each as a backlog that the workers share."""

from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from billing.closing import issuing
from billing.documents.files import statements_lacking_files
from billing.documents.issue import statements_to_issue
from billing.models import Supplier
from billing.settlement.settle import last_ended_day, unsettled_contracts
from portal.queue.backlog import Backlog, Waiting
from portal.queue.celery import app

# Each is a second or two of work, which is the longest that another job should wait for a worker.
CONTRACTS_A_JOB = 25
MEMBERS_A_JOB = 25
STATEMENTS_A_JOB = 10


def sweep(now: datetime) -> None:
    settle_through(last_ended_day(now).isoformat())
    issue_requested()
    if Supplier.objects.filter(issues_automatically=True).exists() and issuing.due_on_schedule(now).exists():
        Backlog(issue_on_schedule).start()
    _start_making_files()


@app.task(name="portal.jobs.billing.settle_through")
def settle_through(through: str) -> None:
    if unsettled_contracts(date.fromisoformat(through)).exists():
        Backlog(settle, (through,)).start()


@app.task(name="portal.jobs.billing.settle")
def settle(turn: str, through: str) -> None:
    last_day = date.fromisoformat(through)
    waiting = _keys(unsettled_contracts(last_day), "pk")
    for contract_id in Backlog(settle, (through,)).take_batch(turn, waiting, CONTRACTS_A_JOB):
        issuing.settle_apart(contract_id, last_day, timezone.now())


@app.task(name="portal.jobs.billing.issue_requested")
def issue_requested() -> None:
    if issuing.requested().exists():
        Backlog(issue).start()


@app.task(name="portal.jobs.billing.issue")
def issue(turn: str) -> None:
    waiting = issuing.requested()
    if codes := Backlog(issue).take_batch(turn, _keys(waiting, "member__code"), MEMBERS_A_JOB):
        for member_id, month in waiting.filter(member__code__in=codes).values_list("member", "month"):
            issuing.issue_approved(member_id, month, timezone.now())
        _start_making_files()


@app.task(name="portal.jobs.billing.issue_on_schedule")
def issue_on_schedule(turn: str) -> None:
    waiting = issuing.due_on_schedule(timezone.now())
    if codes := Backlog(issue_on_schedule).take_batch(turn, _keys(waiting, "member__code"), MEMBERS_A_JOB):
        for member_id, month in statements_to_issue(waiting.filter(member__code__in=codes)):
            issuing.issue_unreviewed(member_id, month, timezone.now(), waiting)
        _start_making_files()


@app.task(name="portal.jobs.billing.make_files")
def make_files(turn: str) -> None:
    waiting = statements_lacking_files()
    ids = Backlog(make_files).take_batch(turn, _keys(waiting, "pk"), STATEMENTS_A_JOB)
    for statement in waiting.filter(pk__in=ids).order_by("pk"):
        issuing.make_files_apart(statement)


def _start_making_files() -> None:
    if statements_lacking_files().exists():
        Backlog(make_files).start()


def _keys(rows: QuerySet[Any], key: str) -> Waiting:
    return rows.order_by(key).values_list(key, flat=True).distinct().all
