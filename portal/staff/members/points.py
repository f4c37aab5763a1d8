from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from billing.models import Contract, Score
from curves.models import Curve, DeadlineOutcome, QualityCheck, SupplyPoint
from curves.models.members import ADDRESS
from curves.planning.deadlines import next_deadline
from curves.planning.plan import week_plan
from portal.http import Request
from portal.staff.frame.base import Link, StaffAdmin
from portal.staff.frame.trail import Step
from portal.staff.members.onboarding.forms import PointForm
from portal.staff.planning.adjustments import AdjustCurve
from portal.staff.planning.curves import EnterCurve, EnterTypicalCurve, grid
from portal.staff.planning.deadlines import ExtendDeadline
from portal.staff.today.filters import LackFilter, UnplannedFilter


@admin.register(SupplyPoint)
class PointAdmin(StaffAdmin):
    purpose = _("Each meter that is supplied. Open one to see its curve, extend a deadline or adjust a week.")
    when_empty = _("There is no supply point yet. Take on a member first: its checklist adds the points.")
    form = PointForm
    undo = _("To undo this, change it back on the same page. Its history keeps the old values.")
    list_display = ["code", "name", "member", "city", "commodity", "meter"]
    list_filter = ["commodity", "meter", ("address", admin.EmptyFieldListFilter), UnplannedFilter, LackFilter]
    list_select_related = ["member"]
    search_fields = ["code", "name", "city", "member__name", "member__code"]
    autocomplete_fields = ["member"]
    fields = ["code", "name", "member", "commodity", "meter", *ADDRESS]
    change_form_after_template = "staff/point.html"
    pages = [ExtendDeadline, AdjustCurve, EnterCurve, EnterTypicalCurve]
    related_lists = [(Contract, "point"), (Curve, "point"), (DeadlineOutcome, "point"), (Score, "contract__point")]

    def get_readonly_fields(self, request: Request, obj: SupplyPoint | None = None) -> list[str]:
        """Contracts rest on these, and another member would see the point's whole past."""
        return ["member", "commodity", "meter"] if obj and obj.supplies.exists() else []

    def save_model(self, request: Request, obj: SupplyPoint, form: PointForm, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if change and "member" in form.changed_data:
            doubt = _("The people of %(member)s will see all of this point's readings, past ones too.")
            self.effect_of(request).doubts.append(doubt % {"member": obj.member})

    def object_links(self, request: Request, subject: SupplyPoint) -> list[Link]:
        links = super().object_links(request, subject)
        contracts = self.admin_site.get_model_admin(Contract)
        if contracts.has_add_permission(request):
            links.insert(0, Link(_("New contract"), "add", f"{contracts.url('add')}?point={subject.pk}"))
        return links

    def related_links(self, request: Request, subject: SupplyPoint) -> list[Step]:
        links = super().related_links(request, subject)
        readings = self.admin_site.get_model_admin(QualityCheck)
        if subject.meter == SupplyPoint.Meter.INTERVAL and readings.has_view_permission(request):
            links.insert(0, Step(_("Data quality"), f"{readings.url('changelist')}?q={subject.code}"))
        return links

    def object_context(self, request: Request, subject: SupplyPoint) -> dict[str, Any]:
        context: dict[str, Any] = {"show_delete": not subject.supplies.exists()}
        if request.user.has_perm("curves.view_curve") and (deadline := next_deadline(subject, request.arrived_at)):
            plan = week_plan(subject, deadline.week)
            context |= {"deadline": deadline, "grid": grid(plan.values_wh) if plan and plan.curve else None}
        return context
