"""Recording the rows of a file: all or none, and none twice."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.db import transaction

from billing.accounts.payment_files import Row
from billing.accounts.payments import check_payment, lock_accounts
from billing.accounts.references import NamedDocuments, Payers
from billing.models import Document, Payment
from curves.files.problems import Problems
from curves.models import User
from curves.rules.clock import local_date


@dataclass
class Match:
    row: Row
    member_id: int
    document: Document | None
    recorded: Payment | None = None
    """The payment on record that this row repeats."""


def preview_payments(rows: Sequence[Row], today: date) -> list[Match]:
    matches = _matched(rows, today)
    _mark_recorded(matches)
    return matches


@transaction.atomic
def import_payments(rows: Sequence[Row], *, by: User, now: datetime) -> list[Payment]:
    """Returns the new ones."""
    matches = _matched(rows, local_date(now))
    lock_accounts(match.member_id for match in matches)
    _mark_recorded(matches)
    return Payment.objects.bulk_create(
        Payment(
            member_id=match.member_id,
            paid_date=match.row.paid_date,
            amount_cents=match.row.amount_cents,
            reference=match.row.reference,
            statement_id=match.document.statement_id if match.document else None,
            file_name=match.row.sheet[:255],
            recorded_by=by,
            recorded_at=now,
        )
        for match in matches
        if match.recorded is None
    )


def _matched(rows: Sequence[Row], today: date) -> list[Match]:
    documents, payers, problems = NamedDocuments(row.reference for row in rows), Payers(), Problems()
    matches = []
    for row in rows:
        with problems.at(row.sheet, row.line):
            check_payment(row.paid_date, row.amount_cents, row.reference, today)
            named = documents.named_in(row.reference)
            member_id = payers.identify(named, row.payer_cells, row.reference)
            matches.append(Match(row, member_id, named[0] if named else None))
    problems.refuse_if_any()
    return matches


def _mark_recorded(matches: list[Match]) -> None:
    """Each payment on record stands for one row at most, so two equal rows in a file are two payments.

    A reversed one still stands for its row, or the next overlapping file would bring it back. One typed by hand
    need not have the bank's reference.
    """
    on_record: defaultdict[tuple[int, date, int], list[Payment]] = defaultdict(list)
    for payment in Payment.objects.filter(paid_date__in={match.row.paid_date for match in matches}):
        on_record[payment.member_id, payment.paid_date, payment.amount_cents].append(payment)
    for repeats in (_has_same_reference, _was_typed):
        for match in matches:
            alike = on_record[match.member_id, match.row.paid_date, match.row.amount_cents]
            if match.recorded is None and (found := next((each for each in alike if repeats(each, match.row)), None)):
                match.recorded = found
                alike.remove(found)


def _has_same_reference(payment: Payment, row: Row) -> bool:
    return _letters_of(payment.reference) == _letters_of(row.reference)


def _was_typed(payment: Payment, _row: Row) -> bool:
    return not payment.file_name and not payment.reversed_at


def _letters_of(reference: str) -> str:
    """Without accented ones, which two exports of the same payment may encode differently."""
    return "".join(filter(str.isalnum, reference.encode("ascii", "ignore").decode().lower()))
