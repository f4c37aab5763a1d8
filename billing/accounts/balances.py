"""Every member's balance and overdue amount, worked out by the database to agree with each one's ledger."""

from datetime import date
from typing import Any

from django.db.models import BigIntegerField, F, Func, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce, Greatest, Least

from billing.models import Account, Document, Payment, Statement

TOTAL_CENTS = F("net_cents") + F("vat_cents")


def balances(today: date) -> QuerySet[Account]:
    """Each with `balance_cents` and `overdue_cents`.

    Spare credit goes to the earliest due, so the overdue amount is the balance less what each statement still needs,
    after its own credits, for invoices that are not yet due. That looks into the last few statements only.
    """
    issued, standing = Document.objects.issued(), Payment.objects.standing()
    not_yet_due = issued.filter(due_date__gte=today).alias(total=TOTAL_CENTS).filter(total__gt=0)

    def owed(owner: str) -> Any:
        own = {owner: OuterRef("pk")}
        return _sum(issued.filter(**own), TOTAL_CENTS) - _sum(standing.filter(**own), F("amount_cents"))

    running = Statement.objects.filter(
        pk__in=not_yet_due.filter(member=OuterRef(OuterRef("pk"))).order_by().values("statement")
    )
    needed = Least(_sum(not_yet_due.filter(statement=OuterRef("pk")), TOTAL_CENTS), _at_least_0(owed("statement")))
    return Account.objects.annotate(
        balance_cents=owed("member"), overdue_cents=_at_least_0(F("balance_cents") - _sum(running, needed))
    )


def overdue_members(today: date) -> QuerySet[Account]:
    """Largest overdue amount first."""
    return balances(today).filter(overdue_cents__gt=0).order_by("-overdue_cents", "code")  # type: ignore[misc]


def _sum(rows: QuerySet[Any], cents: Any) -> Coalesce:
    # A plain function, unlike Sum, adds no GROUP BY.
    total = Func(cents, function="SUM", output_field=BigIntegerField())
    return Coalesce(Subquery(rows.order_by().values(sum_cents=total)), 0, output_field=BigIntegerField())


def _at_least_0(cents: Any) -> Greatest:
    return Greatest(cents, 0, output_field=BigIntegerField())
