"""Contracts and their dated terms. Everything is stored through `billing.contracts.editing`."""

from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.db import transaction
from django.db.models import DateField, Q, QuerySet
from django.http import Http404, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget

from billing.contracts.editing import objection_to_change, save_contract, set_terms
from billing.models import Contract, Document, Score
from billing.plans import PLANS
from billing.previews.flags import raised_flags
from billing.wording import PLAN_NAMES
from curves import wording
from curves.models import SupplyPoint
from curves.rules.clock import local_date
from portal.http import Request
from portal.staff.contracts.comparison import ComparePlans
from portal.staff.contracts.ends import EndEarly, Renew
from portal.staff.contracts.extras import AddManualLine
from portal.staff.frame.base import StaffAdmin
from portal.staff.frame.forms import ObjectingForm
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.staff.frame.trail import Step
from portal.staff.today.filters import EndingFilter
from portal.ui.fields import DayField
from portal.ui.terms.form import TermsForm
from portal.ui.terms.table import terms_table


class ContractForm(ObjectingForm[Contract]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "plan_code" in self.fields:
            self.fields["plan_code"].disabled = True

    def objection(self) -> str | None:
        return objection_to_change(self.instance)


class NewContract(UseCasePage):
    """It stands in for the admin's own form, so that no contract exists without its terms."""

    slug = "add"
    title = _("New contract")
    permission = "billing.add_contract"
    template_name = "staff/contracts/new.html"

    def intended_point(self) -> SupplyPoint | None:
        asked = self.request.GET.get("point", "")
        return SupplyPoint.objects.filter(pk=asked).first() if asked.isdecimal() else None

    @cached_property
    def plan_codes(self) -> list[str]:
        """Those that suit the point, once it is known."""
        point = self.intended_point()
        return [
            code
            for code, plan in PLANS.items()
            if point is None or (point.commodity == plan.commodity and point.meter in plan.meters)
        ]

    @cached_property
    def contract(self) -> Contract:
        contract = Contract()
        contract.plan_code = self.request.GET.get("plan", next(iter(self.plan_codes), contract.plan_code))
        if contract.plan_code not in PLANS:
            raise Http404
        return contract

    @cached_property
    def terms_form(self) -> TermsForm:
        return TermsForm(self.get_form_kwargs().get("data"), model=self.contract.plan.terms)

    def get_form(self, form_class: Any = None) -> Any:
        options = self.get_form_kwargs() | {"initial": {"point": self.request.GET.get("point")}}
        return self.model_admin.get_form(self.request)(instance=self.contract, **options)

    def form_valid(self, form: ContractForm) -> HttpResponse:
        return super().form_valid(form) if self.terms_form.is_valid() else self.form_invalid(form)

    @transaction.atomic
    def carry_out(self, form: ContractForm) -> str:
        save_contract(self.contract)
        set_terms(self.contract, self.contract.start_date, self.terms_form.values)
        if self.contract.has_curves and not self.contract.point.curves.exists():
            return str(_("The contract is stored. Next, open its point and enter the typical curve."))
        return str(_("The contract is stored."))

    def get_success_url(self) -> str:
        return self.model_admin.url("change", self.contract.pk)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        plans = {code: PLAN_NAMES[code] for code in self.plan_codes}
        return super().get_context_data(terms_form=self.terms_form, plans=plans, **kwargs)


class DatedTermsForm(TermsForm):
    applies_from = forms.TypedChoiceField(
        label=_("From"),
        help_text=_("Earlier days and later changes keep their terms. A month already issued gets a correction."),
        coerce=date.fromisoformat,
        widget=UnfoldAdminSelectWidget,
    )

    def __init__(self, *args: Any, days: list[date], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["applies_from"].choices = [(str(day), wording.day(day)) for day in days]  # type: ignore[attr-defined]


class ChangeTerms(ObjectPage[Contract]):
    slug = "terms"
    title = _("Change terms from a date")
    icon = "edit_calendar"
    permission = "billing.change_contract"
    template_name = "staff/contracts/change_terms.html"

    @cached_property
    def days(self) -> list[date]:
        return [month.start for month in self.subject.period.months()]

    @cached_property
    def proposed_day(self) -> date:
        """The one asked for, or else the next on which terms can change."""
        today = local_date(self.request.arrived_at)
        asked = [day for day in self.days if str(day) == self.request.GET.get("from")]
        return min(asked or (day for day in self.days if day > today), default=self.days[-1])

    def get_form(self, form_class: Any = None) -> DatedTermsForm:
        options = self.get_form_kwargs() | {"initial": {"applies_from": self.proposed_day}}
        in_force = self.subject.plan_terms.on(self.proposed_day)
        return DatedTermsForm(model=self.subject.plan.terms, in_force=in_force, days=self.days, **options)

    def carry_out(self, form: DatedTermsForm) -> str:
        day = form.cleaned_data["applies_from"]
        if not set_terms(self.subject, day, form.values):
            return str(_("These are the terms already stored. Nothing has changed."))
        return _("The new terms apply from %(day)s.") % {"day": wording.day(day)}


class RunningFilter(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "stage"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return [("running", _("Running contracts")), ("future", _("Future contracts")), ("ended", _("Ended contracts"))]

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        today = local_date(request.arrived_at)
        future, ended = Q(start_date__gt=today), Q(last_date__lt=today)
        return queryset.filter(
            {"running": ~future & ~ended, "future": future, "ended": ended}.get(self.value() or "", Q())
        )


@admin.register(Contract)
class ContractAdmin(StaffAdmin):
    purpose = _("Who is supplied, when and on which price plan. Open one to change its terms, renew it or end it.")
    when_empty = _("Add a contract for each supply point. The member and its points come first, under Members.")
    form = ContractForm
    list_display = ["point", "member", "plan_code", "start_date", "last_date"]
    list_filter = [RunningFilter, "plan_code", EndingFilter]
    list_select_related = ["point__member"]
    search_fields = ["point__code", "point__name", "point__member__name", "point__member__code"]
    ordering = ["-start_date", "point"]
    autocomplete_fields = ["point"]
    fields = ["point", "plan_code", "start_date", "last_date", "agreed_last_date", "billed_through"]
    formfield_overrides = {DateField: {"form_class": DayField}}
    change_form_after_template = "staff/contracts/contract.html"
    pages = [NewContract, ChangeTerms, Renew, EndEarly, AddManualLine, ComparePlans]
    related_lists = [(Score, "contract"), (Document, "contract")]

    def get_fields(self, request: Request, obj: Contract | None = None) -> list[str]:
        own_bands = ["calendar"] if obj and obj.calendar_id else []
        return ["member", *self.fields, *own_bands] if obj else self.fields

    def get_readonly_fields(self, request: Request, obj: Contract | None = None) -> list[str]:
        return ["member", "point", "plan_code", "calendar"] if obj else []

    def related_links(self, request: Request, subject: Contract) -> list[Step]:
        scores = reverse("admin:billing_score_changelist")
        links = super().related_links(request, subject)
        return [link for link in links if subject.has_curves or not link.url.startswith(scores)]

    def save_model(self, request: Request, obj: Contract, form: ContractForm, change: bool) -> None:
        save_contract(obj)

    def object_context(self, request: Request, subject: Contract) -> dict[str, Any]:
        dated = subject.plan_terms
        return {
            "flags": raised_flags(subject, request.arrived_at),
            "terms_dates": [since for since, _terms in dated.changes],
            "terms_table": terms_table(dated),
        }

    @admin.display(description=_("member"), ordering="point__member__name")
    def member(self, contract: Contract) -> str:
        return contract.point.member.name
