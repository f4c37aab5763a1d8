from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminFileFieldWidget, UnfoldAdminTextInputWidget

from billing.index_files import read_index_file
from billing.indices import remove_index_value, set_indices
from billing.models import IndexValue
from curves import wording
from portal.staff.base import RecordAdmin
from portal.staff.fields import DayField, NumberField
from portal.staff.pages import ObjectPage, UseCasePage


class ValueForm(forms.Form):
    name = forms.SlugField(label=_("Index"), max_length=40, widget=UnfoldAdminTextInputWidget)
    month = DayField(label=_("Month"), help_text=_("Any day of it."))
    value = NumberField(label=_("Value"), max_digits=18, decimal_places=8)


class EnterValue(UseCasePage):
    slug = "enter"
    title = _("Enter a value")
    intro = _("It replaces any earlier value of that month. The next settlement drafts the difference.")
    permission = "billing.add_indexvalue"
    form_class = ValueForm

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("name", "month")}

    def carry_out(self, form: ValueForm) -> str:
        given = form.cleaned_data
        return _stored(set_indices({(given["name"].lower(), given["month"].replace(day=1)): given["value"]}))


class FileForm(forms.Form):
    file = forms.FileField(label=_("File"), widget=UnfoldAdminFileFieldWidget)


class ImportValues(UseCasePage):
    slug = "import"
    title = _("Import values")
    intro = _("A CSV or Excel table with the columns index, month and value.")
    icon = "upload"
    permission = "billing.add_indexvalue"
    form_class = FileForm

    def carry_out(self, form: FileForm) -> str:
        file = form.cleaned_data["file"]
        return _stored(set_indices(read_index_file(file.read(), file.name)))


class RemoveValue(ObjectPage[IndexValue]):
    slug = "remove"
    title = _("Remove this value")
    intro = _("Lines that need it will wait for another. Those already issued stand meanwhile.")
    icon = "delete"
    permission = "billing.delete_indexvalue"

    def carry_out(self, form: forms.Form) -> str:
        remove_index_value(self.subject)
        return str(_("The value has been removed."))

    def get_success_url(self) -> str:
        return self.model_admin.url("changelist")


@admin.register(IndexValue)
class IndexValueAdmin(RecordAdmin):
    pages = [EnterValue, ImportValues, RemoveValue]
    list_display = fields = ["name", "shown_month", "shown_value"]
    list_filter = search_fields = ["name"]

    @admin.display(description=_("month"), ordering="month")
    def shown_month(self, subject: IndexValue) -> str:
        return wording.month(subject.month)

    @admin.display(description=_("value"))
    def shown_value(self, subject: IndexValue) -> str:
        return wording.number(subject.value)


def _stored(count: int) -> str:
    return _("New or changed values: %(count)s.") % {"count": wording.number(count)}
