"""The dated tables of regulated rates and taxes."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from billing.models import Rate
from billing.plans import PLANS
from billing.rate_wording import limits_in_words
from billing.rates.files import NUMBERS, import_rates, rates_csv
from billing.rates.store import delete_rate, save_rate
from billing.wording import PLAN_NAMES, plan_choices
from curves import wording
from curves.rules.clock import Period
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.http import Request
from portal.staff.frame.base import StaffAdmin
from portal.staff.frame.forms import FileForm
from portal.staff.frame.pages import UseCasePage
from portal.staff.prices.rate_changes import changing_rates
from portal.staff.prices.rates_in_force import RatesInForce
from portal.ui.fields import DayField, NumberField


class ImportRates(UseCasePage):
    slug = "import"
    title = _("Import rates")
    intro = _(
        "A CSV or Excel file laid out like the export. A row changes the rate of the same item, voltage and first day,"
        " or adds one. If any row is wrong, nothing is stored."
    )
    icon = "upload_file"
    permission = "billing.change_rate"
    form_class = FileForm
    preview = Preview.ALWAYS
    undo = _("To undo this, delete the rates that were added, and put the old values back. The history keeps them.")

    def subjects(self) -> Sequence[Subject]:
        return [Rate]

    def carry_out(self, form: FileForm) -> str:
        old_count = Rate.objects.count()
        with changing_rates(self.effect):
            count = import_rates(*form.upload())
        added = Rate.objects.count() - old_count
        counts = {"added": wording.number(added), "changed": wording.number(count - added)}
        outcome = gettext("Rates added: %(added)s. Rates changed: %(changed)s.") % counts
        self.effect.notes.insert(0, outcome)
        return outcome


class ExportRates(UseCasePage):
    slug = "export"
    title = _("Export to edit and import")
    icon = "download"
    permission = "billing.view_rate"
    http_method_names = ["get", "head"]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        headers = {"Content-Disposition": content_disposition_header(as_attachment=True, filename="rates.csv")}
        content = rates_csv(Rate.objects.all()).encode("utf-8-sig")
        return HttpResponse(content, content_type="text/csv; charset=utf-8", headers=headers)


class RateForm(forms.ModelForm[Rate]):
    plans = forms.MultipleChoiceField(
        label=_("Price plans"),
        choices=plan_choices,
        widget=widgets.UnfoldAdminCheckboxSelectMultipleWidget,
        help_text=_("An item that a plan's price already includes is never billed on it."),
    )


@admin.register(Rate)
class RateAdmin(StaffAdmin):
    purpose = _("Regulated charges, excise and VAT, each from a day on. A change settles again the months it reaches.")
    when_empty = _("Until you add or import rates, invoices carry only each plan's own prices and the contract's VAT.")
    form = RateForm
    list_display = ["line", "shown_value", "limits", "days", "plan_names"]
    list_filter = ["code", "voltage", "rate_class"]
    search_fields = ["name", "note"]
    save_as = True
    preview = Preview.ALWAYS
    undo = _("To undo this, delete the rate that was added, or put the old value back. The history keeps it.")
    undo_delete = _("To undo this, add the rate again. The audit trail keeps what it said.")
    pages = [RatesInForce, ImportRates, ExportRates]
    fieldsets = [
        (None, {"fields": [("code", "name"), ("value", "basis"), ("voltage", "losses_percent"), "plans", "note"]}),
        (_("Class and hours"), {"fields": [("rate_class", "hours")]}),
        (_("Days"), {"fields": [("start_date", "last_date"), "serves_as_estimate"]}),
        (
            _("Steps"),
            {
                "fields": [("above", "up_to"), ("month_above", "month_up_to")],
                "description": _("A step is in kWh or Smc or, for reactive energy, in per cent of the active."),
            },
        ),
    ]

    class Media:
        css = {"all": ["css/staff-tables.css"]}

    @admin.display(description=_("item"), ordering="code")
    def line(self, rate: Rate) -> str:
        return rate.title

    @admin.display(description=_("value"))
    def shown_value(self, rate: Rate) -> str:
        return rate.worded_value

    @admin.display(description=_("applies to"))
    def limits(self, rate: Rate) -> str:
        return limits_in_words(rate.item, rate.voltage, rate.rate_class) or "–"

    @admin.display(description=_("days"), ordering="start_date")
    def days(self, rate: Rate) -> str:
        if rate.last_date:
            return wording.days(Period.through(rate.start_date, rate.last_date))
        return gettext("From %(day)s") % {"day": wording.day(rate.start_date)}

    @admin.display(description=_("price plans"))
    def plan_names(self, rate: Rate) -> str:
        included = gettext("%(plan)s (in its price, so not billed)")
        return " · ".join(
            included % {"plan": PLAN_NAMES[plan]} if rate.code in PLANS[plan].includes else str(PLAN_NAMES[plan])
            for plan in rate.plans
        )

    def formfield_for_dbfield(self, db_field: models.Field[Any, Any], request: Request, **kwargs: Any) -> Any:
        if db_field.name in NUMBERS or isinstance(db_field, models.DateField):
            own = NumberField if db_field.name in NUMBERS else DayField
            label = str(db_field.verbose_name)
            return own(label=capfirst(label), help_text=db_field.help_text, required=not db_field.blank)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def formfield_for_choice_field(self, db_field: models.Field[Any, Any], request: Request, **kwargs: Any) -> Any:
        """With nothing chosen at first, or a slip would store a rate under the first item and unit."""
        return super().formfield_for_choice_field(db_field, request, choices=db_field.get_choices(), **kwargs)

    def save_model(self, request: Request, obj: Rate, form: Any, change: bool) -> None:
        with changing_rates(self.effect_of(request)):
            save_rate(obj)

    def delete_model(self, request: Request, obj: Rate) -> None:
        with changing_rates(self.effect_of(request)):
            delete_rate(obj)
