"""One member's account on a given day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.models import Document, Payment
from billing.rules.allocation import Allocation, Credit, Debt, allocate


class Status(TextChoices):
    PAID = "paid", pgettext_lazy("statement", "Paid")
    PART_PAID = "part_paid", pgettext_lazy("statement", "Part paid")
    DUE = "due", pgettext_lazy("statement", "To pay")
    OVERDUE = "overdue", pgettext_lazy("statement", "Overdue")
    CREDIT = "credit", _("In your favour")


@dataclass(frozen=True)
class OpenInvoice:
    document: Document
    due_date: date
    open_cents: int
    days_late: int
    """0 up to and including the due date."""


@dataclass(frozen=True)
class Ledger:
    documents: Sequence[Document]
    payments: Sequence[Payment]
    """Latest first, with the reversed ones."""
    today: date

    @cached_property
    def open_invoices(self) -> list[OpenInvoice]:
        """Earliest due first."""
        found = [
            OpenInvoice(each, each.due_date, cents, max((self.today - each.due_date).days, 0))
            for each in self.documents
            if each.due_date and (cents := self._allocation.open_cents.get(each.pk))
        ]
        return sorted(found, key=lambda invoice: invoice.due_date)

    @property
    def balance_cents(self) -> int:
        """Positive when the member owes."""
        return sum(self._allocation.open_cents.values()) - self._allocation.spare_cents

    @property
    def credit_cents(self) -> int:
        return max(-self.balance_cents, 0)

    @property
    def excess_refund_cents(self) -> int:
        """Refunded, and since found to be owed. It is due at once."""
        return max(-self._allocation.spare_cents, 0)

    @property
    def overdue_cents(self) -> int:
        return self.excess_refund_cents + sum(each.open_cents for each in self.open_invoices if each.days_late)

    @property
    def coming(self) -> list[tuple[date, int]]:
        """The cents that are yet to fall due, by date."""
        by_date: dict[date, int] = {}
        for invoice in self.open_invoices:
            if not invoice.days_late:
                by_date[invoice.due_date] = by_date.get(invoice.due_date, 0) + invoice.open_cents
        return list(by_date.items())

    def open_cents_of(self, statement_id: int) -> int:
        return sum(invoice.open_cents for invoice in self.open_invoices_of(statement_id))

    def status_of(self, statement_id: int) -> Status:
        total_cents = sum(each.total_cents for each in self.documents if each.statement_id == statement_id)
        if not (invoices := self.open_invoices_of(statement_id)):
            return Status.CREDIT if total_cents < 0 else Status.PAID
        if invoices[0].days_late:
            return Status.OVERDUE
        return Status.PART_PAID if self.open_cents_of(statement_id) < total_cents else Status.DUE

    def open_invoices_of(self, statement_id: int) -> list[OpenInvoice]:
        return [invoice for invoice in self.open_invoices if invoice.document.statement_id == statement_id]

    @cached_property
    def _allocation(self) -> Allocation:
        debts = [
            Debt(each.due_date, each.pk, each.total_cents, each.statement_id)
            for each in self.documents
            if each.due_date and each.total_cents > 0
        ]
        notes = [Credit(-each.total_cents, each.statement_id) for each in self.documents if each.total_cents < 0]
        paid = [Credit(each.amount_cents, each.statement_id) for each in self.payments if not each.reversed_at]
        return allocate(debts, notes + paid)


def ledger_of(member_id: int, today: date) -> Ledger:
    documents = Document.objects.issued().filter(member=member_id).defer("particulars")
    return Ledger(list(documents), list(Payment.objects.filter(member=member_id)), today)
