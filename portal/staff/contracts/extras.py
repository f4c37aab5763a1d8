"""Manual lines, maintenance contracts and meter checks."""

from typing import Any

from django import forms
from django.contrib import admin
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextInputWidget

from billing.contracts import extras
from billing.models import Contract, Maintenance, ManualLine, MeterCheck
from billing.rules.money import to_cents
from curves import wording
from curves.actions import with_reason
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.http import Request
from portal.staff.frame.base import RecordAdmin, StaffAdmin
from portal.staff.frame.forms import ObjectingForm
from portal.staff.frame.pages import ObjectPage
from portal.ui.fields import DayField, NumberField, ReasonField

_BY_POINT = ["point__code", "point__name", "point__member__name"]


class ManualLineForm(forms.Form):
    sign = forms.TypedChoiceField(
        label=_("Kind"),
        choices=[(1, _("A charge to the member")), (-1, _("A credit to the member"))],
        coerce=int,
        widget=UnfoldAdminSelectWidget,
    )
    amount_eur = NumberField(label=_("Amount before VAT (€)"), min_value=0, max_digits=11, decimal_places=2)
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("The member sees this."),
        max_length=extras.REASON_LENGTH,
        widget=UnfoldAdminTextInputWidget,
    )


class AddManualLine(ObjectPage[Contract]):
    slug = "add_manual_line"
    title = _("Add a manual line")
    intro = _("It goes on this contract's next invoice or credit note, named by its reason, with the contract's VAT.")
    icon = "post_add"
    permission = "billing.add_manualline"
    form_class = ManualLineForm
    preview = Preview.ALWAYS
    undo = _("You can reverse the line under Manual lines.")

    def carry_out(self, form: ManualLineForm) -> str:
        data, request = form.cleaned_data, self.request
        cents = data["sign"] * to_cents(data["amount_eur"])
        line = extras.add_manual_line(self.subject, cents, data["reason"], by=request.user, now=request.arrived_at)
        figures = {"amount": wording.euros(cents), "month": wording.month(line.month)}
        outcome = _("A line of %(amount)s will be billed for %(month)s.") % figures
        self.effect.notes.append(outcome)
        return outcome


class ReversalForm(forms.Form):
    reason = ReasonField()


class ReverseManualLine(ObjectPage[ManualLine]):
    slug = "reverse"
    title = _("Reverse the line")
    intro = _("If it has been issued, the next document takes it back. Otherwise it simply leaves the draft.")
    icon = "undo"
    permission = "billing.change_manualline"
    form_class = ReversalForm
    preview = Preview.ALWAYS
    undo = _("A reversal cannot be undone, but you can add the line again.")

    @classmethod
    def is_offered_for(cls, subject: ManualLine) -> bool:
        return subject.reversed_at is None

    def carry_out(self, form: ReversalForm) -> str:
        with with_reason(form.cleaned_data["reason"]):
            extras.reverse_manual_line(self.subject, self.request.arrived_at)
        figures = {"amount": wording.euros(self.subject.amount_cents), "month": wording.month(self.subject.month)}
        self.effect.notes.append(_("The line of %(amount)s for %(month)s is no longer due.") % figures)
        return str(_("The line is reversed."))


@admin.register(ManualLine)
class ManualLineAdmin(RecordAdmin):
    purpose = _("Charges and credits that staff added by hand, each with its reason.")
    when_empty = _("To add one, open its contract and choose Add a manual line.")
    list_display = fields = ["reason", "contract", "amount", "billed_for", "entered_by", "entered_at", "reversed_at"]
    list_select_related = ["contract__point", "entered_by"]
    search_fields = ["reason", *(f"contract__{field}" for field in _BY_POINT)]
    pages = [ReverseManualLine]

    @admin.display(description=_("amount"), ordering="amount_cents")
    def amount(self, line: ManualLine) -> str:
        return wording.euros(line.amount_cents)

    @admin.display(description=_("month"), ordering="month")
    def billed_for(self, line: ManualLine) -> str:
        return wording.month(line.month)


class PointItemAdmin(StaffAdmin):
    """An item stays with its point and on record: staff end or amend it, and the difference is drafted."""

    list_select_related = ["point"]
    search_fields = _BY_POINT
    autocomplete_fields = ["point"]
    preview = Preview.ALWAYS

    def get_readonly_fields(self, request: Request, obj: Any = None) -> list[str]:
        return ["point"] if obj else []

    def has_delete_permission(self, request: Request, obj: Any = None) -> bool:
        return False


class MaintenanceForm(ObjectingForm[Maintenance]):
    start_date = DayField(label=_("First day"))
    monthly_fee_eur = NumberField(label=_("Monthly fee before VAT (€)"))

    def objection(self) -> str | None:
        return extras.objection_to_maintenance(self.instance)


@admin.register(Maintenance)
class MaintenanceAdmin(PointItemAdmin):
    purpose = _("Substation maintenance, billed each month with the point's supply. To end a contract, shorten it.")
    when_empty = _("Accept a member's request for maintenance, or add a contract here.")
    form = MaintenanceForm
    undo = _("You can change it again. To bill nothing, waive all of its months.")
    list_display = fields = ["point", "start_date", "months", "waived_months", "monthly_fee_eur"]

    def save_model(self, request: Request, obj: Maintenance, form: Any, change: bool) -> None:
        extras.save_maintenance(obj)
        if obj.waived_months < obj.months:
            figures = {"fee": wording.euros(to_cents(obj.monthly_fee_eur)), "days": wording.days(obj.paid_period)}
            self.effect_of(request).notes.append(_("%(fee)s a month is billed for %(days)s.") % figures)


class MeterCheckForm(ObjectingForm[MeterCheck]):
    requested_date = DayField(label=_("Requested on"))
    checked_date = DayField(label=_("Checked on"), required=False)
    cost_eur = NumberField(label=_("Cost before VAT (€)"), required=False)

    def objection(self) -> str | None:
        return extras.objection_to_check(self.instance, local_date(timezone.now()))


@admin.register(MeterCheck)
class MeterCheckAdmin(PointItemAdmin):
    purpose = _("Checks of the telemetry that members asked for. The cost is recharged if no fault is found.")
    when_empty = _("Accept a member's request for a check, or add one here.")
    form = MeterCheckForm
    undo = _("You can change it again. To bill nothing, set its cost to 0.")
    list_display = ["point", "requested_date", "checked_date", "outcome", "cost_eur"]
    fields = [*list_display, "findings"]
    list_filter = ["outcome"]

    def save_model(self, request: Request, obj: MeterCheck, form: Any, change: bool) -> None:
        extras.save_meter_check(obj, request.arrived_at)
