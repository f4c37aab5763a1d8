from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget

from billing.index_wording import INDICES, index_name, index_of
from billing.market.index_checks import Values, calorific_names
from billing.market.index_files import read_index_file
from billing.market.indices import index_doubts, remove_index_value, set_indices
from billing.models import IndexValue
from curves import wording
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.http import Request
from portal.staff.closing.remedies import RemedyPage
from portal.staff.frame.base import Link, RecordAdmin
from portal.staff.frame.forms import FileForm
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.staff.prices.asking import first_of
from portal.ui.fields import DayField, NumberField

UNDO = _("To undo this, enter the earlier value again, or remove the new one. The history keeps both.")


def _index_choices() -> list[tuple[str, str]]:
    """Those that the plans read, and the calorific values that contracts name. A typed code could be wrong."""
    codes = [*INDICES, *sorted(calorific_names() - INDICES.keys())]
    indices = {code: index_of(code) for code in codes}
    return [("", "–"), *((code, f"{name} ({unit})" if unit else str(name)) for code, (name, unit) in indices.items())]


class ValueForm(forms.Form):
    name = forms.ChoiceField(label=_("Index"), choices=_index_choices, widget=UnfoldAdminSelectWidget)
    month = DayField(label=_("Month"), help_text=_("Any day of it. A figure for a whole year goes under December."))
    value = NumberField(label=_("Value"), max_digits=18, decimal_places=8)


class EnterValue(RemedyPage):
    slug = "enter"
    title = _("Enter a value")
    intro = _("It replaces any earlier value of that month. The next settlement drafts the difference.")
    permission = "billing.add_indexvalue"
    form_class = ValueForm
    prefilled = ("name", "month")
    preview = Preview.ALWAYS
    undo = UNDO

    def subjects(self) -> Sequence[Subject]:
        return list(IndexValue.objects.filter(name=self.given["name"], month=self.given["month"].replace(day=1)))

    def carry_out(self, form: ValueForm) -> str:
        given = form.cleaned_data
        return _store(self, {(given["name"], given["month"].replace(day=1)): given["value"]})


class ImportValues(UseCasePage):
    slug = "import"
    title = _("Import values")
    icon = "upload"
    permission = "billing.add_indexvalue"
    form_class = FileForm
    template_name = "staff/import_indices.html"
    extra_context = {"indices": INDICES}
    preview = Preview.ALWAYS
    undo = UNDO

    def subjects(self) -> Sequence[Subject]:
        return [IndexValue]

    def carry_out(self, form: FileForm) -> str:
        return _store(self, read_index_file(*form.upload()))


class RemoveValue(ObjectPage[IndexValue]):
    slug = "remove"
    title = _("Remove this value")
    intro = _("Lines that need it will wait for another. Those already issued stand meanwhile.")
    icon = "delete"
    permission = "billing.delete_indexvalue"
    preview = Preview.ALWAYS
    undo = _("To undo this, enter the value again.")

    def carry_out(self, form: forms.Form) -> str:
        remove_index_value(self.subject)
        return str(_("The value has been removed."))

    def get_success_url(self) -> str:
        return self.model_admin.url("changelist")


class IndexFilter(admin.SimpleListFilter):
    title = _("index")
    parameter_name = "name"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        codes = IndexValue.objects.order_by("name").values_list("name", flat=True).distinct()
        return [(code, index_name(code)) for code in codes]

    def queryset(self, request: Any, queryset: QuerySet[IndexValue]) -> QuerySet[IndexValue]:
        return queryset.filter(name=self.value()) if self.value() else queryset


@admin.register(IndexValue)
class IndexValueAdmin(RecordAdmin):
    purpose = _("The published monthly figures that prices follow: fuels, the dollar, gas and consumer prices.")
    when_empty = _("Enter or import the values that your price plans read. Close a month names each one that it lacks.")
    pages = [EnterValue, ImportValues, RemoveValue]
    list_display = fields = ["shown_name", "shown_month", "shown_value", "code"]
    list_filter = [IndexFilter]
    search_fields = ["name"]

    def object_links(self, request: Request, subject: IndexValue) -> list[Link]:
        links = super().object_links(request, subject)
        if request.user.has_perm(EnterValue.permission):
            query = urlencode({"name": subject.name, "month": subject.month})
            links.insert(0, Link(_("Correct this value"), EnterValue.icon, f"{self.url(EnterValue.slug)}?{query}"))
        return links

    @admin.display(description=_("index"), ordering="name")
    def shown_name(self, subject: IndexValue) -> str:
        return index_name(subject.name)

    @admin.display(description=_("code in files"))
    def code(self, subject: IndexValue) -> str:
        return subject.name

    @admin.display(description=_("month"), ordering="month")
    def shown_month(self, subject: IndexValue) -> str:
        return wording.month(subject.month)

    @admin.display(description=_("value"))
    def shown_value(self, subject: IndexValue) -> str:
        return f"{wording.number(subject.value)} {index_of(subject.name).unit}".strip()


def _store(page: UseCasePage, values: Values) -> str:
    page.effect.doubts += first_of(index_doubts(values, local_date(page.request.arrived_at)))
    outcome = _("New or changed values: %(count)s.") % {"count": wording.number(set_indices(values))}
    page.effect.notes.append(outcome)
    return outcome
