"""Settling, issuing and making files, each as a backlog that the workers share."""

from datetime import date, datetime
from typing import Any

from django.utils import timezone

from billing.closing import issuing
from billing.documents.files import statements_lacking_files
from billing.documents.issue import statements_to_issue
from billing.models import Statement, Supplier
from billing.settlement.settle import last_ended_day, unsettled_contracts
from portal.jobs.backlog import start, take_batch
from portal.jobs.celery import app

# Each is a second or two of work, which is the longest that another job should wait for a worker.
CONTRACTS_A_JOB = 25
MEMBERS_A_JOB = 25
STATEMENTS_A_JOB = 10


def sweep(now: datetime) -> None:
    settle_through(last_ended_day(now).isoformat())
    issue_requested()
    if Supplier.objects.filter(issues_automatically=True).exists():
        start(issue_on_schedule, issuing.due_on_schedule(now))
    _start_making_files()


@app.task
def settle_through(through: str) -> None:
    start(settle, unsettled_contracts(date.fromisoformat(through)), through)


@app.task
def settle(run: list[Any], through: str) -> None:
    last_day = date.fromisoformat(through)
    waiting = unsettled_contracts(last_day)
    for contract_id in take_batch(settle, run, through, waiting=waiting, key="pk", size=CONTRACTS_A_JOB):
        issuing.settle_apart(contract_id, last_day, timezone.now())


@app.task
def issue_requested() -> None:
    start(issue, issuing.requested())


@app.task
def issue(run: list[Any]) -> None:
    waiting = issuing.requested()
    if codes := take_batch(issue, run, waiting=waiting, key="member__code", size=MEMBERS_A_JOB):
        for member_id, month in waiting.filter(member__code__in=codes).values_list("member", "month"):
            issuing.issue_approved(member_id, month, timezone.now())
        _start_making_files()


@app.task
def issue_on_schedule(run: list[Any]) -> None:
    waiting = issuing.due_on_schedule(timezone.now())
    if codes := take_batch(issue_on_schedule, run, waiting=waiting, key="member__code", size=MEMBERS_A_JOB):
        for member_id, month in statements_to_issue(waiting.filter(member__code__in=codes)):
            issuing.issue_unreviewed(member_id, month, timezone.now(), waiting)
        _start_making_files()


@app.task
def make_files(run: list[Any]) -> None:
    ids = take_batch(make_files, run, waiting=statements_lacking_files(), key="pk", size=STATEMENTS_A_JOB)
    for statement in Statement.objects.filter(pk__in=ids).order_by("pk"):
        issuing.make_files_apart(statement)


def _start_making_files() -> None:
    start(make_files, statements_lacking_files())
