from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.accounts.balances import balances
from billing.accounts.ledger import ledger_of
from billing.models import Account, Document, Payment
from curves import wording
from curves.rules.clock import local_date
from portal.http import Request
from portal.staff.accounts.pages import ImportPayments, RecordPayment, RecordRefund, ReversePayment
from portal.staff.frame.base import Link, RecordAdmin


class BalanceFilter(admin.SimpleListFilter):
    title = _("balance")
    parameter_name = "balance"
    conditions = {"overdue": "overdue_cents__gt", "owing": "balance_cents__gt", "credit": "balance_cents__lt"}

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [("overdue", _("Overdue")), ("owing", _("Owing")), ("credit", _("In credit"))]

    def queryset(self, request: Any, queryset: QuerySet[Account]) -> QuerySet[Account]:
        condition = self.conditions.get(self.value() or "")
        return queryset.filter(**{condition: 0}) if condition else queryset


@admin.register(Account)
class AccountAdmin(RecordAdmin):
    purpose = _("What each member owes, after credit notes and payments. Open one to record a payment or a refund.")
    when_empty = _("Each member gets a balance here. Take on the first under Members.")
    list_display = ["name", "code", "balance", "overdue"]
    list_filter = [BalanceFilter]
    search_fields = ["name", "code", "vat_number"]
    fields = ["code", "balance", "overdue"]
    pages = [RecordPayment, RecordRefund]
    related_lists = [(Payment, "member"), (Document, "member")]
    change_form_after_template = "staff/accounts/ledger.html"

    class Media:
        css = {"all": ["css/staff-tables.css"]}

    def get_queryset(self, request: Request) -> QuerySet[Account]:
        return balances(local_date(request.arrived_at))

    def object_context(self, request: Request, subject: Account) -> dict[str, Any]:
        return {"ledger": ledger_of(subject.pk, local_date(request.arrived_at))}

    @admin.display(description=_("balance"), ordering="balance_cents")
    def balance(self, account: Any) -> str:
        return wording.euros(account.balance_cents)

    @admin.display(description=_("Overdue"), ordering="overdue_cents")
    def overdue(self, account: Any) -> str:
        return wording.euros(account.overdue_cents) if account.overdue_cents else "–"


@admin.register(Payment)
class PaymentAdmin(RecordAdmin):
    purpose = _("Money received and refunded. A wrong entry is reversed, and stays on record.")
    when_empty = _("Import the bank's list of money received, or record a payment on the member's balance.")
    list_display = ["paid_date", "member", "amount", "reference", "state"]
    list_select_related = ["member"]
    search_fields = ["member__name", "member__code", "reference"]
    date_hierarchy = "paid_date"
    pages = [ImportPayments, ReversePayment]

    def get_fields(self, request: Request, obj: Any = None) -> list[str]:
        fields = ["member", "paid_date", "amount", "reference", "statement", "file_name", "recorded_by", "recorded_at"]
        return [*fields, "reversed_by", "reversed_at", "reversal_reason"] if obj and obj.reversed_at else fields

    def list_links(self, request: Request) -> list[Link]:
        """A payment is typed on its member's account, so the list leads there."""
        links = super().list_links(request)
        if request.user.has_perms(["billing.view_account", RecordPayment.permission]):
            links.append(Link(RecordPayment.title, RecordPayment.icon, reverse("admin:billing_account_changelist")))
        return links

    @admin.display(description=_("amount"), ordering="amount_cents")
    def amount(self, payment: Payment) -> str:
        return wording.euros(payment.amount_cents)

    @admin.display(description=_("status"))
    def state(self, payment: Payment) -> Any:
        if payment.reversed_at:
            return _("Reversed")
        return _("Refund") if payment.amount_cents < 0 else _("Money received")
