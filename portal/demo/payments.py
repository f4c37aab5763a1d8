"""The demo's members pay on time, but for one who is late and one who has paid a part."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from billing.accounts.imports import import_payments
from billing.accounts.payment_files import Row
from billing.models import Document
from curves.models import Member, User
from curves.rules.clock import local_date

PAID_AHEAD = timedelta(days=2)
# Places in the list of members.
PART_PAYER, LATE_PAYER = 1, 2


def record_payments(members: Sequence[Member], staff: User, now: datetime) -> None:
    today = local_date(now)
    rows: list[Row] = []
    for place, member in enumerate(members):
        statements: dict[int | None, list[Document]] = {}
        for document in Document.objects.issued().filter(member=member).defer("particulars"):
            statements.setdefault(document.statement_id, []).append(document)
        bills = [
            (documents[0].due_date or today, sum(each.total_cents for each in documents), documents)
            for documents in statements.values()
        ]
        paid = [(due - PAID_AHEAD, cents, documents) for due, cents, documents in bills if due < today]
        if place == PART_PAYER:
            paid += [(today, cents // 2, documents) for _due, cents, documents in bills[len(paid) :][:1]]
        for paid_date, cents, documents in paid[:-1] if place == LATE_PAYER else paid:
            reference = f"{member.code} – {', '.join(document.number for document in documents)}"
            if cents > 0:
                rows.append(Row("demo.csv", len(rows) + 2, paid_date, cents, reference, ()))
    import_payments(rows, by=staff, now=now)
