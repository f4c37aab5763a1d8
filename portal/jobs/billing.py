"""Settling, issuing and making files."""

from datetime import date, datetime

from django.utils import timezone

from billing.closing import issuing
from billing.documents.issue import statements_to_issue
from billing.models import Statement, Supplier
from billing.settlement.settle import last_ended_day, unsettled_contracts
from portal.jobs.celery import app
from portal.jobs.queue import enqueue

# Issuing queues its own files. A backlog is caught up a little at a time, so that it holds up no other job.
FILES_A_SWEEP = 25


def sweep(now: datetime) -> None:
    settle_through(last_ended_day(now).isoformat())
    issue_requested()
    if Supplier.objects.filter(issues_automatically=True).exists():
        for member_id, month in statements_to_issue(issuing.due_on_schedule(now)):
            enqueue(issue_on_schedule, member_id, month.isoformat())
    for statement_id in issuing.files_to_make().values_list("pk", flat=True)[:FILES_A_SWEEP]:
        enqueue(make_statement_files, statement_id)


@app.task
def settle_through(through: str) -> None:
    for contract_id in unsettled_contracts(date.fromisoformat(through)).values_list("pk", flat=True):
        enqueue(settle, contract_id, through)


@app.task
def settle(contract_id: int, through: str) -> None:
    issuing.settle_apart(contract_id, date.fromisoformat(through), timezone.now())


@app.task
def issue_requested() -> None:
    for member_id, month in issuing.requested().values_list("member", "month"):
        enqueue(issue, member_id, month.isoformat())


@app.task
def issue(member_id: int, month: str) -> None:
    if documents := issuing.issue_approved(member_id, date.fromisoformat(month), timezone.now()):
        enqueue(make_statement_files, documents[0].statement_id)


@app.task
def issue_on_schedule(member_id: int, month: str) -> None:
    now = timezone.now()
    if documents := issuing.issue_unreviewed(member_id, date.fromisoformat(month), now, issuing.due_on_schedule(now)):
        enqueue(make_statement_files, documents[0].statement_id)


@app.task
def make_statement_files(statement_id: int) -> None:
    issuing.make_files_apart(Statement.objects.get(pk=statement_id))
