from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from billing.accounts.balances import balances
from billing.accounts.ledger import ledger_of
from billing.models import Account, Document, Payment
from curves import wording
from portal.http import Request
from portal.staff.accounts.pages import ImportPayments, RecordPayment, RecordRefund, ReversePayment, today
from portal.staff.base import Link, RecordAdmin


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
    list_display = ["name", "code", "balance", "overdue"]
    list_filter = [BalanceFilter]
    search_fields = ["name", "code", "vat_number"]
    show_full_result_count = False
    fields = ["code", "balance", "overdue"]
    pages = [RecordPayment, RecordRefund]
    related_lists = [(Payment, "member"), (Document, "member")]
    change_form_after_template = "staff/accounts/ledger.html"

    def get_queryset(self, request: Request) -> QuerySet[Account]:
        return balances(today())

    def object_context(self, request: Request, subject: Account) -> dict[str, Any]:
        return {"ledger": ledger_of(subject.pk, today())}

    @admin.display(description=_("balance"), ordering="balance_cents")
    def balance(self, account: Any) -> str:
        return wording.euros(account.balance_cents)

    @admin.display(description=_("Overdue"), ordering="overdue_cents")
    def overdue(self, account: Any) -> str:
        return wording.euros(account.overdue_cents) if account.overdue_cents else "–"


@admin.register(Payment)
class PaymentAdmin(RecordAdmin):
    list_display = ["paid_date", "member", "amount", "reference", "state"]
    list_select_related = ["member"]
    search_fields = ["member__name", "member__code", "reference"]
    date_hierarchy = "paid_date"
    pages = [ImportPayments, ReversePayment]

    def get_fields(self, request: Request, obj: Any = None) -> list[str]:
        fields = ["member", "paid_date", "amount", "reference", "statement", "file_name", "recorded_by", "recorded_at"]
        return [*fields, "reversed_by", "reversed_at", "reversal_reason"] if obj and obj.reversed_at else fields

    def changelist_view(self, request: Request, extra_context: dict[str, Any] | None = None) -> Any:
        """A payment is typed on its member's account, so the list leads there."""
        response = super().changelist_view(request, extra_context)
        if hasattr(response, "context_data") and request.user.has_perms(
            ["billing.view_account", "billing.add_payment"]
        ):
            accounts_url = self.admin_site.get_model_admin(Account).url("changelist")
            response.context_data.get("links", []).append(Link(RecordPayment.title, RecordPayment.icon, accounts_url))
        return response

    @admin.display(description=_("amount"), ordering="amount_cents")
    def amount(self, payment: Payment) -> str:
        return wording.euros(payment.amount_cents)

    @admin.display(description=_("status"))
    def state(self, payment: Payment) -> Any:
        if payment.reversed_at:
            return _("Reversed")
        return _("Refund") if payment.amount_cents < 0 else _("Money received")
