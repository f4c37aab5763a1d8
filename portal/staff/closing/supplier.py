"""The supplier's own details, and the numbering of its documents."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminIntegerFieldWidget

from billing.documents.issue import set_next_number
from billing.models import NumberSeries, Supplier
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.http import Request
from portal.staff.frame.base import RecordAdmin, StaffAdmin
from portal.staff.frame.pages import UseCasePage


@admin.register(Supplier)
class SupplierAdmin(StaffAdmin):
    preview = Preview.ALWAYS
    undo = _("You can change these details again. Documents issued meanwhile keep them.")
    fieldsets = [
        (
            None,
            {
                "fields": ["name", "vat_number", "address", "postcode", "city", "province"],
                "description": _("Your own company, as its invoices name it. Those already issued keep their details."),
            },
        ),
        (_("Contacts and payment"), {"fields": ["email", "phone", "iban"]}),
        (_("E-invoices"), {"fields": ["tax_code", "tax_regime", "rea_number", "in_liquidation"]}),
        (_("Billing"), {"fields": ["issues_automatically", "suspends_quotes"]}),
    ]

    def changelist_view(self, request: Request, extra_context: dict[str, Any] | None = None) -> Any:
        supplier = Supplier.objects.first()
        return redirect(self.url("change", supplier.pk) if supplier else self.url("add"))

    def has_add_permission(self, request: Request) -> bool:
        return super().has_add_permission(request) and not Supplier.objects.exists()

    def has_delete_permission(self, request: Request, obj: Any = None) -> bool:
        return False


class NextNumberForm(forms.Form):
    year = forms.IntegerField(label=_("Year"), min_value=2000, max_value=2099, widget=UnfoldAdminIntegerFieldWidget)
    number = forms.IntegerField(label=_("Next number"), max_value=10**9, widget=UnfoldAdminIntegerFieldWidget)


class SetNextNumber(UseCasePage):
    slug = "set"
    title = _("Set the next number")
    intro = _("Carry on from the documents issued elsewhere. A year's numbering is fixed once it has a document here.")
    icon = "pin"
    permission = "billing.change_numberseries"
    form_class = NextNumberForm
    preview = Preview.ALWAYS
    undo = _("You can set it again until the year's first document is issued here.")

    def subjects(self) -> Sequence[Subject]:
        return [NumberSeries]

    def get_initial(self) -> dict[str, Any]:
        return {"year": local_date(self.request.arrived_at).year}

    def carry_out(self, form: NextNumberForm) -> str:
        set_next_number(**form.cleaned_data)
        outcome = _("The next document of %(year)s will be number %(number)s.") % form.cleaned_data
        self.effect.notes.append(outcome)
        return outcome


@admin.register(NumberSeries)
class NumberSeriesAdmin(RecordAdmin):
    purpose = _("Invoices and credit notes share one series of numbers a year, with no gaps.")
    when_empty = _("The first document will be number 1. If you have issued some elsewhere, set the next number.")
    list_display = ["year", "next_number"]
    list_display_links = None
    ordering = ["-year"]
    pages = [SetNextNumber]
