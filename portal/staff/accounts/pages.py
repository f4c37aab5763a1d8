from collections.abc import Sequence
from dataclasses import astuple
from datetime import date
from typing import Any

from django import forms
from django.core import signing
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from billing.accounts.balances import balances
from billing.accounts.imports import import_payments, preview_payments
from billing.accounts.ledger import ledger_of
from billing.accounts.payment_files import Row, read_payments
from billing.accounts.payments import LONGEST_REFERENCE, record_payment, record_refund, reverse_payment
from billing.models import Account, Payment
from billing.rules.money import to_cents, to_euros
from curves import wording
from curves.models import Member
from curves.refusals import Refusal
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.actions.tickets import renew_ticket
from portal.http import Request
from portal.staff.frame.forms import FileForm
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.ui.fields import DayField, NumberField, ReasonField

LARGEST_FILE_MB = 10
ROWS_SHOWN = 500
_SALT = "payment rows"
_UNDO = _("A wrong entry can be reversed under Payments, with a reason.")


def _balance_note(member_id: int, paid_cents: int, request: Request) -> str:
    """Once the money is on record."""
    after = balances(local_date(request.arrived_at)).values_list("balance_cents", flat=True).get(pk=member_id)  # type: ignore[misc]
    figures = {"before": wording.euros(after + paid_cents), "after": wording.euros(after)}
    return gettext("The member's balance goes from %(before)s to %(after)s.") % figures


class MoneyForm(forms.Form):
    paid_date = DayField(label=_("Date"))
    amount_eur = NumberField(label=_("Amount (€)"), decimal_places=2, max_digits=11)
    reference = forms.CharField(
        label=_("Payment reference"),
        help_text=_("The member sees this."),
        required=False,
        max_length=LONGEST_REFERENCE,
        widget=widgets.UnfoldAdminTextInputWidget,
    )

    def entry(self) -> tuple[date, int, str]:
        typed = self.cleaned_data
        return typed["paid_date"], to_cents(typed["amount_eur"]), typed["reference"]


class MoneyPage(ObjectPage[Account]):
    permission = "billing.add_payment"
    form_class = MoneyForm
    template_name = "staff/accounts/money.html"
    preview = Preview.ALWAYS
    undo = _UNDO

    def subjects(self) -> Sequence[Subject]:
        """A colleague may have recorded the same money under another reference."""
        return [self.subject, *Payment.objects.filter(member=self.subject.pk).only("member")]

    def get_initial(self) -> dict[str, Any]:
        return {"paid_date": local_date(self.request.arrived_at)}


class RecordPayment(MoneyPage):
    slug = "pay"
    title = _("Record a payment")
    icon = "payments"
    intro = _("A document number in the reference pays that statement first. The rest goes to the oldest invoices.")

    def get_initial(self) -> dict[str, Any]:
        """A link may name an open invoice, to pay what is left of it."""
        ledger, asked = ledger_of(self.subject.pk, local_date(self.request.arrived_at)), self.request.GET.get("invoice")
        initial = super().get_initial()
        if invoice := next((each for each in ledger.open_invoices if str(each.document.pk) == asked), None):
            initial |= {"amount_eur": to_euros(invoice.open_cents), "reference": invoice.document.number}
        return initial

    def carry_out(self, form: MoneyForm) -> str:
        payment = record_payment(self.subject, *form.entry(), by=self.request.user, now=self.request.arrived_at)
        self.effect.notes.append(_balance_note(self.subject.pk, payment.amount_cents, self.request))
        return gettext("A payment of %(amount)s was recorded.") % {"amount": wording.euros(payment.amount_cents)}


class RecordRefund(MoneyPage):
    slug = "refund"
    title = _("Record a refund")
    icon = "undo"
    intro = _("For credit that you have paid back. Otherwise it is set off against the next invoices.")

    @classmethod
    def is_offered_for(cls, subject: Any) -> bool:
        return bool(subject.balance_cents < 0)

    def carry_out(self, form: MoneyForm) -> str:
        refund = record_refund(self.subject, *form.entry(), by=self.request.user, now=self.request.arrived_at)
        self.effect.notes.append(_balance_note(self.subject.pk, refund.amount_cents, self.request))
        return gettext("A refund of %(amount)s was recorded.") % {"amount": wording.euros(-refund.amount_cents)}


class ReversalForm(forms.Form):
    reason = ReasonField()


class ReversePayment(ObjectPage[Payment]):
    slug = "reverse"
    title = _("Reverse the payment")
    icon = "block"
    intro = _("It stays on record, and no longer counts. What it paid is owed again.")
    permission = "billing.change_payment"
    form_class = ReversalForm
    preview = Preview.ALWAYS
    undo = _("A reversal cannot be undone, but you can record the payment again.")

    @classmethod
    def is_offered_for(cls, subject: Payment) -> bool:
        return subject.reversed_at is None

    def carry_out(self, form: ReversalForm) -> str:
        reverse_payment(self.subject, form.cleaned_data["reason"], by=self.request.user, now=self.request.arrived_at)
        self.effect.notes.append(_balance_note(self.subject.member_id, -self.subject.amount_cents, self.request))
        return gettext("The payment was reversed.")


class UploadForm(FileForm):
    dates = forms.ChoiceField(
        label=_("Dates"),
        choices={"dmy": _("day first"), "mdy": _("month first")},
        widget=widgets.UnfoldAdminSelectWidget,
    )

    def rows(self) -> list[Row]:
        if self.cleaned_data["file"].size > LARGEST_FILE_MB * 2**20:
            raise Refusal(gettext("A file of payments can be up to %(size)s MB. Split it.") % {"size": LARGEST_FILE_MB})
        return read_payments(*self.upload(), self.cleaned_data["dates"])


class ConfirmForm(forms.Form):
    """Carries the previewed rows, signed, so that nothing is stored until staff confirm."""

    rows = forms.CharField(widget=forms.HiddenInput)

    @classmethod
    def of(cls, rows: list[Row]) -> "ConfirmForm":
        plain = [(sheet, line, day.isoformat(), *rest) for sheet, line, day, *rest in map(astuple, rows)]
        return cls(initial={"rows": signing.dumps(plain, salt=_SALT, compress=True)})

    def clean_rows(self) -> list[Row]:
        try:
            plain = signing.loads(self.cleaned_data["rows"], salt=_SALT)
        except signing.BadSignature:
            raise ValidationError(gettext("The preview is no longer valid. Upload the file again.")) from None
        return [
            Row(sheet, line, date.fromisoformat(day), cents, reference, tuple(payer))
            for sheet, line, day, cents, reference, payer in plain
        ]


class ImportPayments(UseCasePage):
    slug = "import"
    title = _("Import payments")
    icon = "upload_file"
    intro = _(
        "A CSV or Excel table of money received, with Date, Amount, and one of Reference, Member code and VAT number."
        " You see a preview before anything is recorded."
    )
    permission = "billing.add_payment"
    template_name = "staff/accounts/upload.html"
    preview = Preview.ON_ITS_PAGE
    undo = _UNDO

    def subjects(self) -> Sequence[Subject]:
        return [Payment]

    def get_form_class(self) -> type[forms.Form]:
        return ConfirmForm if "rows" in self.request.POST else UploadForm

    def form_valid(self, form: Any) -> HttpResponse:
        if isinstance(form, ConfirmForm):
            return super().form_valid(form)
        # The preview is a new page, which shows how things stand now.
        renew_ticket(self.request)
        try:
            context = self._preview(form.rows())
        except Refusal as refusal:
            return self.refuse(form, refusal)
        self.template_name = "staff/accounts/preview.html"
        return self.render_to_response(self.get_context_data(**context))

    def form_invalid(self, form: Any) -> HttpResponse:
        if isinstance(form, UploadForm):
            return super().form_invalid(form)
        causes = [cause for errors in form.errors.values() for cause in errors]
        return self.render_to_response(self.get_context_data(form=UploadForm(), stale_causes=causes))

    def carry_out(self, form: ConfirmForm) -> str:
        rows = form.cleaned_data["rows"]
        new = len(import_payments(rows, by=self.request.user, now=self.request.arrived_at))
        return gettext("Payments recorded: %(new)s. Already on record: %(old)s.") % {"new": new, "old": len(rows) - new}

    def _preview(self, rows: list[Row]) -> dict[str, Any]:
        matches = preview_payments(rows, local_date(self.request.arrived_at))
        new = [match for match in matches if match.recorded is None]
        shown = matches[:ROWS_SHOWN]
        members = Member.objects.in_bulk({match.member_id for match in shown})
        return {
            "form": ConfirmForm.of(rows),
            "shown": [(match, members[match.member_id]) for match in shown],
            "hidden_count": len(matches) - len(shown),
            "new_count": len(new),
            "old_count": len(matches) - len(new),
            "new_cents": sum(match.row.amount_cents for match in new),
        }
