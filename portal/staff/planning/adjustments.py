"""Curve adjustments: choosing the hours, seeing what they are worth, recording and withdrawing them."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from billing.previews.adjustments import effects_of
from billing.wording import SPANS
from curves import wording
from curves.models import CurveAdjustment
from curves.planning.adjustments import adjust_curve, hour_start, planned_hours, withdraw_adjustment
from curves.readings.series import read_series
from curves.refusals import Refusal
from curves.rules.clock import DAY, Period, first_quarter, local_date
from curves.rules.units import to_wh
from portal.http import Request
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage
from portal.staff.planning.curves import PlanningPage
from portal.ui.fields import DayField, NumberField, ReasonField

MOST_DAYS = 14


class DaysForm(forms.Form):
    first = DayField(label=_("First day"))
    last = DayField(label=_("Last day"), required=False)

    def clean(self) -> None:
        if first := self.cleaned_data.get("first"):
            self.period = Period.through(first, self.cleaned_data.get("last") or first)
            if not 0 < self.period.day_count <= MOST_DAYS:
                raise forms.ValidationError(_("Choose from 1 to %(count)s days.") % {"count": MOST_DAYS})


class HoursForm(forms.Form):
    reason = ReasonField()

    def __init__(self, hours: list[int], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.hours = hours
        # The preview needs none, and the use case asks for it.
        self.fields["reason"].required = False
        for hour in hours:
            field = self.fields[f"h{hour}"] = NumberField(required=False, min_value=0, max_digits=12, decimal_places=3)
            field.widget.attrs["aria-label"] = wording.moment(hour_start(hour))

    @property
    def lowered_wh(self) -> dict[int, int]:
        return {hour: to_wh(kwh) for hour in self.hours if (kwh := self.cleaned_data[f"h{hour}"]) is not None}


class AdjustCurve(PlanningPage):
    slug = "adjust_curve"
    title = _("Adjust a closed week")
    intro = _("For a documented breakdown or the like. Type a lower value for each hour hit, and leave the rest empty.")
    icon = "trending_down"
    permission = "curves.add_curveadjustment"
    template_name = "staff/adjust_curve.html"

    @cached_property
    def days_form(self) -> DaysForm:
        return DaysForm(self.request.GET or {"first": local_date(self.request.arrived_at) - DAY})

    @cached_property
    def planned_wh(self) -> dict[int, int]:
        try:
            return planned_hours(self.subject, self.days_form.period) if self.days_form.is_valid() else {}
        except Refusal as refusal:
            self.days_form.add_error(None, refusal.causes[0])
            return {}

    def get_form(self, form_class: Any = None) -> HoursForm:
        return HoursForm(list(self.planned_wh), **self.get_form_kwargs())

    def form_valid(self, form: HoursForm) -> HttpResponse:
        if "record" in self.request.POST:
            return super().form_valid(form)
        try:
            effects = list(effects_of(self.subject, form.lowered_wh, self.request.arrived_at))
        except Refusal as refusal:
            return self.refuse(form, refusal)
        preview = {
            "effects": [(SPANS[effect.after.span], effect) for effect in effects],
            "gain_cents": sum(effect.gain_cents for effect in effects),
        }
        return self.render_to_response(self.get_context_data(form=form, preview=preview))

    def carry_out(self, form: HoursForm) -> str:
        request = self.request
        adjust_curve(self.subject, form.lowered_wh, form.cleaned_data["reason"], request.user, request.arrived_at)
        return str(_("The curve is adjusted. The next settlement drafts any difference."))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(days_form=self.days_form, **kwargs)
        if not self.planned_wh:
            return context
        series = read_series(self.subject, self.days_form.period)
        first = first_quarter(series.period.start) // 4
        drawn_wh, complete = series.hourly_wh, series.hourly_complete
        context["hours"] = [
            (
                hour_start(hour),
                wh,
                drawn_wh[hour - first] if complete[hour - first] else None,
                context["form"][f"h{hour}"],
            )
            for hour, wh in self.planned_wh.items()
        ]
        return context


class WithdrawAdjustment(ObjectPage[CurveAdjustment]):
    slug = "withdraw"
    title = _("Withdraw the adjustment")
    intro = _("Its hours go back to the curve that was confirmed, and the next settlement drafts any difference.")
    icon = "undo"
    permission = "curves.change_curveadjustment"

    @classmethod
    def is_offered_for(cls, subject: CurveAdjustment) -> bool:
        return subject.withdrawn_at is None

    def carry_out(self, form: forms.Form) -> str:
        withdraw_adjustment(self.subject, self.request.arrived_at)
        return str(_("The adjustment is withdrawn."))


@admin.register(CurveAdjustment)
class AdjustmentAdmin(RecordAdmin):
    purpose = _("Hours of closed weeks that were lowered for a breakdown or the like.")
    when_empty = _("None yet. Accept a member's request, or open a supply point and choose “Adjust a closed week”.")
    list_display = ["point", "start_date", "last_date", "reason", "accepted_by", "withdrawn_at"]
    list_select_related = ["point", "accepted_by"]
    search_fields = ["point__code", "point__name", "point__member__name", "reason"]
    fields = ["point", "reason", "accepted_by", "accepted_at", "withdrawn_at"]
    change_form_after_template = "staff/adjusted_hours.html"
    pages = [WithdrawAdjustment]

    def object_context(self, request: Request, subject: CurveAdjustment) -> dict[str, Any]:
        return {"hours": [(hour_start(hour), wh) for hour, wh in subject.hours]}
