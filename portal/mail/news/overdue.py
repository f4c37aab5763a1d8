"""Reminders of invoices that are still open after their due date."""

from datetime import date, datetime, timedelta

from django.db.models import Case, Q, QuerySet, Value, When
from django.urls import reverse

from billing.accounts.ledger import ledger_of
from billing.models import Document, Supplier
from curves.rules.clock import ROME, local_date
from portal.mail.news.base import RECENT, News
from portal.mail.news.planning import REMIND_FROM

# The first leaves time for a transfer made on the due date to arrive and be recorded.
DAYS_LATE = (5, 15, 30)
# A backlog, such as last year's book, was paid before the portal knew of it.
BACKLOG = timedelta(days=92)


def invoices_at_a_stage(now: datetime) -> QuerySet[Document]:
    """Only those that have just reached one, so what fell due long ago brings no mail."""
    windows = {days: _due_dates(local_date(now), days) for days in DAYS_LATE}
    stage = Case(*(When(window, then=Value(str(days))) for days, window in windows.items()))
    invoices = Document.objects.filter(Q(*windows.values(), _connector=Q.OR), kind=Document.Kind.INVOICE)
    staged = invoices.defer("particulars").annotate(stage=stage)
    return staged if now.astimezone(ROME).time() >= REMIND_FROM else staged.none()


def payment_overdue(invoice: Document, now: datetime) -> News | None:
    """One mail for all of a member's invoices with the same due date. It lists everything overdue."""
    if not invoice.is_correction and invoice.issued_date and invoice.issued_date - invoice.last_date > BACKLOG:
        return None
    ledger = ledger_of(invoice.member_id, local_date(now))
    overdue = [each for each in ledger.open_invoices if each.days_late]
    if (own := next((each for each in overdue if each.document == invoice), None)) is None:
        return None
    stage = max(days for days in DAYS_LATE if days <= own.days_late)
    context = {
        "member": invoice.member,
        "invoices": overdue,
        "total": sum(each.open_cents for each in overdue),
        "supplier": Supplier.objects.first(),
    }
    return News(invoice.member_id, f"{invoice.member_id}:{own.due_date}:{stage}", now, reverse("statements"), context)


def _due_dates(today: date, days_late: int) -> Q:
    latest = today - timedelta(days_late)
    return Q(due_date__range=(latest - RECENT, latest))
