"""Contracts and their dated terms. Everything is stored through `billing.contracts.editing`."""

from functools import cached_property
from typing import Any

from django.contrib import admin
from django.db import transaction
from django.db.models import DateField, Q, QuerySet
from django.http import Http404, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.contracts.editing import objection_to_change, save_contract, set_terms
from billing.models import Contract, Document, Score
from billing.plans import PLANS
from billing.previews.flags import raised_flags
from billing.previews.remarks import remarks_on_terms, unusual_losses
from billing.wording import PLAN_NAMES
from curves.models import SupplyPoint
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.http import Request
from portal.staff.contracts.comparison import ComparePlans
from portal.staff.contracts.dates import CorrectDates, doubts_about
from portal.staff.contracts.ends import EndEarly, Renew, UndoEarlyEnd
from portal.staff.contracts.extras import AddManualLine
from portal.staff.contracts.terms import ChangeTerms, WithdrawChange
from portal.staff.contracts.terms import DatedTermsForm as DatedTermsForm  # The first release offered it here.
from portal.staff.frame.base import StaffAdmin
from portal.staff.frame.forms import ObjectingForm
from portal.staff.frame.pages import UseCasePage
from portal.staff.frame.trail import Step
from portal.staff.today.filters import EndingFilter
from portal.ui.fields import DayField
from portal.ui.terms.form import TermsForm
from portal.ui.terms.table import terms_table
from portal.ui.terms.timeline import timeline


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
    preview = Preview.ALWAYS
    undo = _("You can delete a contract until something is issued for it. After that, correct it or end it early.")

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
        self.effect.doubts += doubts_about(self.contract.period, local_date(self.request.arrived_at))
        if self.contract.has_curves and not self.contract.point.curves.exists():
            return str(_("The contract is stored. Next, open its point and enter the typical curve."))
        return str(_("The contract is stored."))

    def get_success_url(self) -> str:
        return self.model_admin.url("change", self.contract.pk)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        plans = {code: PLAN_NAMES[code] for code in self.plan_codes}
        return super().get_context_data(terms_form=self.terms_form, plans=plans, **kwargs)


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


class LossesFilter(admin.SimpleListFilter):
    title = _("Network losses")
    parameter_name = "losses"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return [("unusual", _("Not the usual figure for the voltage"))]

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() != "unusual":
            return queryset
        today = local_date(request.arrived_at)
        hourly = queryset.filter(plan_code="pun_hourly").prefetch_related("terms")
        return queryset.filter(pk__in=[contract.pk for contract in hourly if unusual_losses(contract, today)])


@admin.register(Contract)
class ContractAdmin(StaffAdmin):
    purpose = _("Who is supplied, when and on which price plan. Open one to change its terms, renew it or end it.")
    when_empty = _("Add a contract for each supply point. The member and its points come first, under Members.")
    form = ContractForm
    list_display = ["point", "member", "plan_code", "start_date", "last_date"]
    list_filter = [RunningFilter, "plan_code", LossesFilter, EndingFilter]
    list_select_related = ["point__member"]
    search_fields = ["point__code", "point__name", "point__member__name", "point__member__code"]
    ordering = ["-start_date", "point"]
    autocomplete_fields = ["point"]
    fields = ["point", "plan_code", "start_date", "last_date", "billed_through"]
    formfield_overrides = {DateField: {"form_class": DayField}}
    change_form_after_template = "staff/contracts/contract.html"
    pages = [
        NewContract,
        ChangeTerms,
        WithdrawChange,
        Renew,
        EndEarly,
        UndoEarlyEnd,
        CorrectDates,
        AddManualLine,
        ComparePlans,
    ]
    preview = Preview.ALWAYS
    related_lists = [(Score, "contract"), (Document, "contract")]

    def get_fields(self, request: Request, obj: Contract | None = None) -> list[str]:
        if obj is None:
            return self.fields
        where_set = [name for name in ("agreed_last_date", "billed_through", "calendar") if getattr(obj, name)]
        return ["member", "point", "plan_code", "start_date", "last_date", *where_set]

    def has_change_permission(self, request: Request, obj: Contract | None = None) -> bool:
        """A contract changes only through the pages above, which check the change and show its effect."""
        return False

    def related_links(self, request: Request, subject: Contract) -> list[Step]:
        scores = reverse("admin:billing_score_changelist")
        links = super().related_links(request, subject)
        return [link for link in links if subject.has_curves or not link.url.startswith(scores)]

    def object_context(self, request: Request, subject: Contract) -> dict[str, Any]:
        dated = subject.plan_terms
        return {
            "flags": raised_flags(subject, request.arrived_at),
            "remarks": list(remarks_on_terms(subject, local_date(request.arrived_at))),
            "terms_dates": [since for since, _terms in dated.changes],
            "terms_table": terms_table(dated),
            "timeline": timeline(subject),
        }

    @admin.display(description=_("member"), ordering="point__member__name")
    def member(self, contract: Contract) -> str:
        return contract.point.member.name
