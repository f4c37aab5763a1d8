from datetime import datetime
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from unfold.decorators import display
from unfold.widgets import UnfoldAdminTextInputWidget

from curves import wording
from curves.models import DeadlineExtension, DeadlineOutcome
from curves.models.waivers import waiver_reason
from curves.planning.deadlines import deadline_of, extend_deadline
from portal.http import Request
from portal.staff.frame.base import Link, RecordAdmin
from portal.staff.planning.curves import PlanningPage
from portal.staff.planning.waivers import WaiveExclusion
from portal.ui.fields import DayField, ReasonField

RESULTS = {
    "regular": _("Regular deadline"),
    "moved": _("Later deadline"),
    "excluded": _("Week excluded"),
    "waived": _("Exclusion waived"),
}
TONES = {"regular": "success", "moved": "warning", "excluded": "danger", "waived": "info"}


class ExtensionForm(forms.Form):
    week = DayField(label=_("Week"), help_text=_("Its Monday."))
    until_at = forms.DateTimeField(
        label=_("Open until"),
        help_text=_("Italian time, and no later than the start of that week."),
        widget=UnfoldAdminTextInputWidget({"type": "datetime-local"}),
    )
    reason = ReasonField()


class ExtendDeadline(PlanningPage):
    slug = "extend_deadline"
    title = _("Extend a deadline")
    intro = _("Give the member more time for one week, if the portal was down or a code was locked.")
    icon = "more_time"
    permission = "curves.add_deadlineextension"
    form_class = ExtensionForm
    undo = _("An extension cannot be taken back, because the member may rely on it at once.")

    def carry_out(self, form: ExtensionForm) -> str:
        before = deadline_of(self.subject, form.cleaned_data["week"], self.request.arrived_at)
        granted = extend_deadline(self.subject, **form.cleaned_data, by=self.request.user, now=self.request.arrived_at)
        figures = {"week": wording.day(granted.week), "moment": wording.moment(granted.until_at)}
        closed = _("As things stand, the deadline is %(moment)s. The member is mailed the new one.")
        if before:
            self.effect.notes.append(closed % {"moment": wording.moment(before.closes_at)})
        return _("The week of %(week)s is open until %(moment)s.") % figures


class ResultFilter(admin.SimpleListFilter):
    title = _("outcome")
    parameter_name = "result"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return RESULTS.items()

    def queryset(self, request: Any, queryset: QuerySet[Any]) -> QuerySet[Any]:
        needed = F("required_hours")
        match self.value():
            case "regular":
                return queryset.filter(reliable_at_regular__gte=needed)
            case "moved":
                return queryset.filter(reliable_at_regular__lt=needed).exclude(reliable_at_late__lt=needed)
            case "excluded":
                return queryset.filter(reliable_at_late__lt=needed, waiver_reason="")
            case "waived":
                return queryset.exclude(waiver_reason="")
        return queryset


@admin.register(DeadlineOutcome)
class OutcomeAdmin(RecordAdmin):
    purpose = _(
        "Whether each week's deadline held, moved or excluded the week, by the reliable hours of two weeks before."
    )
    when_empty = _("None yet. An outcome is recorded by itself when the deadline of a supplied week passes.")
    list_display = ["point", "week", "result", "closes_at", "required_hours", "reliable_at_regular", "reliable_at_late"]
    list_filter = [ResultFilter, "week"]
    list_select_related = ["point"]
    search_fields = ["point__code", "point__name", "point__member__name"]
    ordering = ["-week", "point"]
    list_display_links = None

    def get_queryset(self, request: Request) -> QuerySet[Any]:
        outcomes: QuerySet[Any] = super().get_queryset(request).annotate(waiver_reason=waiver_reason())
        return outcomes

    def list_links(self, request: Request) -> list[Link]:
        link = Link(WaiveExclusion.title, WaiveExclusion.icon, reverse("admin:curves_waiver_waive"))
        return [link] if request.user.has_perm(WaiveExclusion.permission) else []

    @display(description=_("outcome"), label=TONES)  # type: ignore[untyped-decorator]
    def result(self, outcome: Any) -> tuple[str, str]:
        if outcome.waiver_reason:
            return "waived", str(RESULTS["waived"])
        key = "excluded" if outcome.verdict.excluded else "moved" if outcome.verdict.moved else "regular"
        return key, str(RESULTS[key])

    @admin.display(description=_("deadline"))
    def closes_at(self, outcome: DeadlineOutcome) -> datetime:
        return outcome.verdict.closes_at


@admin.register(DeadlineExtension)
class ExtensionAdmin(RecordAdmin):
    purpose = _("Extra time that staff gave a member for one week's curve.")
    when_empty = _("None yet. To grant one, open a supply point and choose “Extend a deadline”.")
    list_display = ["point", "week", "until_at", "reason", "granted_by", "granted_at"]
    list_filter = ["week"]
    list_select_related = ["point", "granted_by"]
    search_fields = ["point__code", "point__name", "point__member__name", "reason"]
    ordering = ["-granted_at"]
