"""The dated tables of regulated rates and taxes."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpResponse
from django.urls import URLPattern, path
from django.utils.http import content_disposition_header
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from billing.models import Rate
from billing.plans import PLANS
from billing.rates.files import NUMBERS, import_rates, rates_csv
from billing.rates.store import delete_rate, save_rate
from billing.wording import PLAN_NAMES, plan_choices
from curves import wording
from portal.http import Request
from portal.staff.base import Link, StaffAdmin
from portal.staff.fields import DayField, NumberField
from portal.staff.pages import UseCasePage


class RatesFileForm(forms.Form):
    file = forms.FileField(label=_("File"), widget=widgets.UnfoldAdminFileFieldWidget, max_length=255)


class ImportRates(UseCasePage):
    slug = "import"
    title = _("Import rates")
    intro = _(
        "A CSV or Excel file laid out like the export. A row changes the rate of the same item, voltage and first day,"
        " or adds one. If any row is wrong, nothing is stored."
    )
    icon = "upload_file"
    permission = "billing.change_rate"
    form_class = RatesFileForm

    def carry_out(self, form: RatesFileForm) -> str:
        file = form.cleaned_data["file"]
        return gettext("Rates added or changed: %(count)s.") % {"count": import_rates(file.read(), file.name)}


class RateForm(forms.ModelForm[Rate]):
    plans = forms.MultipleChoiceField(
        label=_("Price plans"),
        choices=plan_choices,
        widget=widgets.UnfoldAdminCheckboxSelectMultipleWidget,
        help_text=_("An item that a plan's price already includes is never billed on it."),
    )


@admin.register(Rate)
class RateAdmin(StaffAdmin):
    form = RateForm
    list_display = ["line", "shown_value", "step", "voltage", "start_date", "last_date", "plan_names", "note"]
    list_filter = ["code", "voltage"]
    search_fields = ["name", "note"]
    save_as = True
    pages = [ImportRates]
    fieldsets = [
        (None, {"fields": [("code", "name"), ("value", "basis"), ("voltage", "losses_percent"), "plans", "note"]}),
        (_("Days"), {"fields": [("start_date", "last_date"), "serves_as_estimate"]}),
        (
            _("Steps"),
            {
                "fields": [("above", "up_to"), ("month_above", "month_up_to")],
                "description": _("A step is in kWh or Smc or, for reactive energy, in per cent of the active."),
            },
        ),
    ]

    @admin.display(description=_("item"), ordering="code")
    def line(self, rate: Rate) -> str:
        return str(rate)

    @admin.display(description=_("value"))
    def shown_value(self, rate: Rate) -> str:
        return f"{wording.number(rate.value)} {rate.get_basis_display()}"

    @admin.display(description=_("step"))
    def step(self, rate: Rate) -> str:
        limits = zip(">≤", rate.item.step, strict=True)
        return ", ".join(f"{sign}\N{NO-BREAK SPACE}{wording.number(limit)}" for sign, limit in limits if limit)

    @admin.display(description=_("price plans"))
    def plan_names(self, rate: Rate) -> str:
        included = gettext("%(plan)s (in its price, so not billed)")
        return ", ".join(
            included % {"plan": PLAN_NAMES[plan]} if rate.code in PLANS[plan].includes else str(PLAN_NAMES[plan])
            for plan in rate.plans
        )

    def formfield_for_dbfield(self, db_field: models.Field[Any, Any], request: Request, **kwargs: Any) -> Any:
        if db_field.name in NUMBERS or isinstance(db_field, models.DateField):
            own = NumberField if db_field.name in NUMBERS else DayField
            label = str(db_field.verbose_name)
            return own(label=capfirst(label), help_text=db_field.help_text, required=not db_field.blank)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def save_model(self, request: Request, obj: Rate, form: Any, change: bool) -> None:
        save_rate(obj)

    def delete_model(self, request: Request, obj: Rate) -> None:
        delete_rate(obj)

    def get_urls(self) -> list[URLPattern]:
        export = path("export/", self.admin_site.admin_view(self.export), name=self._url_name("export"))
        return [export, *super().get_urls()]

    def changelist_view(self, request: Request, extra_context: dict[str, Any] | None = None) -> Any:
        links = [Link(_("Export rates"), "download", self.url("export"))]
        if request.user.has_perm(ImportRates.permission):
            links.insert(0, Link(ImportRates.title, ImportRates.icon, self.url(ImportRates.slug)))
        return super().changelist_view(request, {"links": links})

    def export(self, request: Request) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        headers = {"Content-Disposition": content_disposition_header(as_attachment=True, filename="rates.csv")}
        return HttpResponse(
            rates_csv(Rate.objects.all()).encode("utf-8-sig"), content_type="text/csv; charset=utf-8", headers=headers
        )
