"""Staff's statements that a usual item does not apply, each of which ends a warning of the close."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from billing.models import InapplicableItem
from curves.actions import with_reason
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.http import Request
from portal.staff.closing.remedies import RemedyPage
from portal.staff.frame.base import StaffAdmin
from portal.ui.fields import SearchField


class InapplicableForm(forms.ModelForm[InapplicableItem]):
    point = SearchField(
        InapplicableItem,
        "point",
        label=_("Supply point"),
        help_text=_("If empty, every contract on this plan."),
        required=False,
    )

    class Meta:
        model = InapplicableItem
        fields = ["plan_code", "code", "point", "reason"]
        widgets = {
            "plan_code": widgets.UnfoldAdminSelectWidget,
            "code": widgets.UnfoldAdminSelectWidget,
            "reason": widgets.UnfoldAdminTextInputWidget,
        }


class StateInapplicable(RemedyPage):
    slug = "state"
    title = _("State that an item does not apply")
    intro = _("The close then stops warning that the item has no rate. A rate that you enter later is still billed.")
    icon = "block"
    permission = "billing.add_inapplicableitem"
    form_class = InapplicableForm
    prefilled = ("plan_code", "code")
    preview = Preview.ON_ITS_PAGE
    undo = _("To undo this, delete it under “Items that do not apply”. The warning then returns.")

    def subjects(self) -> Sequence[Subject]:
        return [InapplicableItem]

    def carry_out(self, form: InapplicableForm) -> str:
        with with_reason(form.cleaned_data["reason"]):
            form.save()
        outcome = gettext("It is on record that the item does not apply.")
        return f"{outcome} {self.undo}"


@admin.register(InapplicableItem)
class InapplicableItemAdmin(StaffAdmin):
    purpose = _("Usual items that need no rate. Delete one, and the close warns of it again.")
    when_empty = _("The close warns of every usual item that a contract has no rate for.")
    pages = [StateInapplicable]
    list_display = fields = ["code", "plan_code", "point", "reason"]
    list_select_related = ["point"]
    search_fields = ["reason", "point__code"]
    undo_delete = _("To undo this, state it again. The audit trail keeps what it said.")

    def has_add_permission(self, request: Request) -> bool:
        return False

    def has_change_permission(self, request: Request, obj: Any = None) -> bool:
        return False
