"""Issued documents of chosen totals, for tests of what is owed."""

from datetime import date, timedelta
from itertools import count

from billing.models import Document, Statement

_sequence = count(1)


def issued(contract, month, cents, due=None):
    """For a month of 2025: issued on the 5th of the next, and due on the 5th of the one after."""
    first, member = date(2025, month, 1), contract.point.member
    return Document.objects.create(
        contract=contract,
        member=member,
        kind="invoice" if cents > 0 else "credit_note",
        statement=Statement.objects.get_or_create(member=member, month=first)[0],
        month=first,
        start_date=first,
        last_date=date(2025, month + 1, 1) - timedelta(1),
        is_ready=True,
        on_distributor_readings=True,
        net_cents=cents - cents // 10,
        vat_cents=cents // 10,
        year=2025,
        sequence=next(_sequence),
        issued_date=date(2025, month + 1, 5),
        due_date=due or date(2025, month + 2, 5),
    )
