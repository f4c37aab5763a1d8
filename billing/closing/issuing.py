"""Settling and issuing a member at a time. Whatever goes wrong is noted with its cause, and holds up no other.

A database that fails is no fault of the member's, so that is raised, and the next sweep carries on.
"""

import logging
from collections.abc import Callable
from datetime import date, datetime, timedelta
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import Exists, QuerySet

from billing.closing.approval import closing_of_row, drafts_of, not_left_out
from billing.documents.files import make_files, statements_lacking_files
from billing.documents.holds import holds
from billing.documents.issue import (
    issue_month,
    issue_settled,
    ready_drafts,
    scheduled_drafts,
    settle_again,
    statements_to_issue,
)
from billing.models import Closing, Document, SettlingFault, Statement
from billing.models.documents import DocumentQuerySet
from billing.settlement.settle import settle_contract, unsettled_contracts
from curves.progress import Progress
from curves.redaction import redact
from curves.refusals import Refusal
from curves.rules.clock import local_date

logger = logging.getLogger(__name__)

State = Closing.State
SCHEDULE_RETRIES_AFTER = timedelta(hours=1)
DATABASE_FAILURES = (OperationalError, InterfaceError)


def requested() -> QuerySet[Closing]:
    return Closing.objects.filter(state=State.QUEUED).order_by("month", "member__code")


def due_on_schedule(now: datetime) -> DocumentQuerySet:
    just_failed = closing_of_row().filter(state=State.FAILED, failed_at__gt=now - SCHEDULE_RETRIES_AFTER)
    return not_left_out(scheduled_drafts(now)).exclude(Exists(just_failed))


def settling_faults(through: date) -> QuerySet[SettlingFault]:
    faults = SettlingFault.objects.filter(contract__in=unsettled_contracts(through))
    return faults.select_related("contract__point__member").order_by("contract__point__code")


def settle_apart(contract_id: int, through: date, now: datetime) -> bool:
    """Say whether it went well."""
    try:
        settle_contract(contract_id, through, now)
    except DATABASE_FAILURES:
        raise
    except Exception as fault:
        SettlingFault.objects.update_or_create(contract_id=contract_id, defaults={"cause": _cause(fault)})
        return False
    for mended in SettlingFault.objects.filter(contract=contract_id):
        mended.delete()
    return True


def issue_approved(member_id: int, month: date, now: datetime) -> list[Document]:
    """Carry out a stored request. If any of the member's drafts has changed, all wait for a new approval."""

    def issue() -> list[Document]:
        request = requested().filter(member=member_id, month=month).order_by()
        if not request.exists():
            return []
        drafts = drafts_of(month).filter(member=member_id)
        settle_again(drafts, month, now)
        # Whoever held the contracts before may have issued the month, or left it out.
        if not request.update(state=State.APPROVED):
            return []
        return [] if drafts.filter(approval=None).exists() else issue_settled(drafts.exclude(approval=None), now)

    return _apart(issue, member_id, month, now)


def issue_unreviewed(member_id: int, month: date, now: datetime, among: DocumentQuerySet) -> list[Document]:
    """For the schedule and the command, which need no approval but respect who was left out."""
    return _apart(lambda: issue_month(member_id, month, now, among=not_left_out(among)), member_id, month, now)


def issue_all(through: date, now: datetime, progress: Progress) -> tuple[int, list[str]]:
    """Issue every ready draft and make the files. Gives the number of documents, and a sentence for each trouble."""
    drafts = not_left_out(ready_drafts(through))
    statements = progress(statements_to_issue(drafts), "Issuing")
    count = sum(len(issue_unreviewed(member_id, month, now, drafts)) for member_id, month in statements)
    for statement in progress(list(statements_lacking_files()), "Making files"):
        make_files_apart(statement)
    closings = Closing.objects.select_related("member").order_by("month", "member__code")
    # A hold is no trouble: it waits for staff, as a blocked line does.
    held = {(hold.member.pk, hold.month) for hold in holds(drafts, local_date(now))}
    not_issued = closings.filter(state=State.FAILED, failed_at=now)
    failed = [each for each in not_issued if (each.member_id, each.month) not in held]
    return count, [
        *(f"{each.member.code} {each.month:%Y-%m} was not issued. {each.cause}" for each in failed),
        *(
            f"{each.member.code} {each.month:%Y-%m} lacks a file. {each.files_cause}"
            for each in closings.exclude(files_cause="")
        ),
    ]


def make_files_apart(statement: Statement) -> None:
    which: dict[str, Any] = {"member_id": statement.member_id, "month": statement.month}
    try:
        make_files(statement)
    except DATABASE_FAILURES:
        raise
    except Exception as fault:
        Closing.objects.update_or_create(**which, defaults={"files_cause": _cause(fault)})
    else:
        Closing.objects.filter(**which).exclude(files_cause="").update(files_cause="")


def _apart(issue: Callable[[], list[Document]], member_id: int, month: date, now: datetime) -> list[Document]:
    which: dict[str, Any] = {"member_id": member_id, "month": month}
    try:
        with transaction.atomic():
            if documents := issue():
                # In one statement, because the number series is locked by now.
                Closing.objects.bulk_create(
                    [Closing(**which, state=State.ISSUED)],
                    update_conflicts=True,
                    unique_fields=["member", "month"],
                    update_fields=["state", "cause"],
                )
            return documents
    except DATABASE_FAILURES:
        raise
    except Exception as fault:
        failure = {"state": State.FAILED, "failed_at": now, "cause": _cause(fault)}
        Closing.objects.get_or_create(**which, defaults=failure)
        Closing.objects.filter(**which).exclude(state=State.LEFT_OUT).update(**failure)
        return []


def _cause(fault: Exception) -> str:
    if isinstance(fault, Refusal):
        return str(fault)
    logger.error("One member's month failed; the others go on", exc_info=fault)
    return redact(f"{type(fault).__name__}: {fault}")
