"""Settling, issuing and making files."""

from datetime import date, datetime

from django.utils import timezone

from billing.documents.files import make_files, statements_lacking_files
from billing.documents.issue import issue_month, scheduled_drafts, statements_to_issue
from billing.models import Statement, Supplier
from billing.settlement.settle import last_ended_day, settle_contract, unsettled_contracts
from portal.jobs.celery import app
from portal.jobs.queue import enqueue

# Issuing queues its own files. A backlog is caught up a little at a time, so that it holds up no other job.
FILES_A_SWEEP = 25


def sweep(now: datetime) -> None:
    settle_through(last_ended_day(now).isoformat())
    if Supplier.objects.filter(issues_automatically=True).exists():
        for member_id, month in statements_to_issue(scheduled_drafts(now)):
            enqueue(issue_on_schedule, member_id, month.isoformat())
    for statement_id in statements_lacking_files().order_by("-month").values_list("pk", flat=True)[:FILES_A_SWEEP]:
        enqueue(make_statement_files, statement_id)


@app.task
def settle_through(through: str) -> None:
    for contract_id in unsettled_contracts(date.fromisoformat(through)).values_list("pk", flat=True):
        enqueue(settle, contract_id, through)


@app.task
def settle(contract_id: int, through: str) -> None:
    settle_contract(contract_id, date.fromisoformat(through), timezone.now())


@app.task
def issue(member_id: int, month: str) -> None:
    if documents := issue_month(member_id, date.fromisoformat(month), timezone.now()):
        enqueue(make_statement_files, documents[0].statement_id)


@app.task
def issue_on_schedule(member_id: int, month: str) -> None:
    now = timezone.now()
    if documents := issue_month(member_id, date.fromisoformat(month), now, among=scheduled_drafts(now)):
        enqueue(make_statement_files, documents[0].statement_id)


@app.task
def make_statement_files(statement_id: int) -> None:
    make_files(Statement.objects.get(pk=statement_id))
