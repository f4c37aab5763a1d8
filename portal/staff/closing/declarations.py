"""Exporters' declarations of intent, and the laws that documents cite."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget

from billing.contracts.declarations import choose_vat
from billing.documents.holds import expiring
from billing.models import Citation, Declaration
from billing.models.citations import SUBJECTS
from billing.rules.citations import BUILT_IN
from billing.rules.money import to_cents
from curves import wording
from curves.models import Member
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.http import Request
from portal.staff.frame.base import StaffAdmin
from portal.staff.frame.pages import UseCasePage


class ChooseVatForm(forms.Form):
    member = forms.ModelChoiceField(
        Member.objects.filter(declarations__isnull=False).distinct(), label=_("Member"), widget=UnfoldAdminSelectWidget
    )


class ChooseVat(UseCasePage):
    slug = "vat"
    title = _("Choose VAT")
    intro = _("The member is billed with VAT for the rest of this year, or until you enter another declaration.")
    icon = "percent"
    permission = "billing.add_declaration"
    form_class = ChooseVatForm
    preview = Preview.ALWAYS
    undo = _("You can delete this choice from the list. Documents issued meanwhile keep their VAT.")

    def subjects(self) -> Sequence[Subject]:
        return [Declaration]

    def get_initial(self) -> dict[str, Any]:
        return {"member": self.request.GET.get("member")}

    def carry_out(self, form: ChooseVatForm) -> str:
        choose_vat(form.cleaned_data["member"], self.request.arrived_at)
        return _("%(member)s is now billed with VAT.") % form.cleaned_data


class RenewalFilter(admin.SimpleListFilter):
    title = _("next year")
    parameter_name = "renewal"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [("due", _("To ask for this December"))]

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return expiring(queryset, local_date(request.arrived_at)) if self.value() == "due" else queryset


@admin.register(Declaration)
class DeclarationAdmin(StaffAdmin):
    purpose = _("Exporters are billed without VAT under these. Of a member's year, the last one entered applies.")
    when_empty = _("Add one when an exporter sends it, after checking it with the tax agency.")
    undo = _("You can change it again. Documents issued meanwhile stay as they are.")
    pages = [ChooseVat]
    fields = ["member", "year", "protocol", "declared_date", "ceiling_eur", "used_elsewhere_eur", "last_date"]
    list_display = ["member", "year", "number", "declared_date", "ceiling", "used", "left", "last_date"]
    list_filter = [RenewalFilter, "year"]
    search_fields = ["member__name", "member__code", "protocol"]
    autocomplete_fields = ["member"]
    ordering = ["-year", "member__name", "-pk"]

    def get_queryset(self, request: Request) -> QuerySet[Declaration]:
        return Declaration.objects.with_use().select_related("member").order_by(*self.ordering)

    def has_change_permission(self, request: Request, obj: Any = None) -> bool:
        return super().has_change_permission(request, obj) and (obj is None or bool(obj.protocol))

    def has_delete_permission(self, request: Request, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.is_cited())

    @admin.display(description=_("protocol number"))
    def number(self, declaration: Declaration) -> str:
        return declaration.protocol or str(_("With VAT"))

    @admin.display(description=_("ceiling"))
    def ceiling(self, declaration: Declaration) -> str | None:
        return None if declaration.ceiling_eur is None else wording.euros(to_cents(declaration.ceiling_eur))

    @admin.display(description=_("used so far"))
    def used(self, declaration: Declaration) -> str | None:
        return wording.euros(declaration.used_cents) if declaration.protocol else None

    @admin.display(description=_("still available"))
    def left(self, declaration: Declaration) -> str | None:
        return None if declaration.left_cents is None else wording.euros(declaration.left_cents)


@admin.register(Citation)
class CitationAdmin(StaffAdmin):
    purpose = _("The laws that documents cite. The day of issue decides, and a credit note follows its original.")
    when_empty = _("The built-in citations apply. Add one to replace them from a day on.")
    preview = Preview.ALWAYS
    undo = _("You can change it again. Documents issued meanwhile stay as they are.")
    list_display = fields = ["subject", "start_date", "reference"]
    change_list_template = "staff/closing/citations.html"

    def changelist_view(self, request: Request, extra_context: dict[str, Any] | None = None) -> Any:
        built_in = [(SUBJECTS[each.subject], wording.day(each.start_date), each.reference) for each in BUILT_IN]
        return super().changelist_view(request, {"built_in": built_in, **(extra_context or {})})
