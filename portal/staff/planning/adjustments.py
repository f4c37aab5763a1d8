"""Curve adjustments: choosing the hours, seeing what they are worth, recording and withdrawing them."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from billing.previews.adjustments import Effect, effects_of
from billing.wording import SPANS
from curves import wording
from curves.models import CurveAdjustment
from curves.planning.adjustments import adjust_curve, hour_start, planned_hours, withdraw_adjustment
from curves.readings.series import read_series
from curves.refusals import Refusal
from curves.rules.clock import DAY, Period, first_quarter, local_date
from curves.rules.units import to_wh
from portal.actions.guard import Preview
from portal.http import Request
from portal.mail.decisions import tell_of_withdrawn_adjustment
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage
from portal.staff.planning.curves import PlanningPage
from portal.staff.planning.waivers import LATER_EFFECT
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
    undo = _("You can withdraw it under Curve adjustments, with a reason.")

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

    def carry_out(self, form: HoursForm) -> str:
        request = self.request
        effects = effects_of(self.subject, form.lowered_wh, request.arrived_at)
        shows_euros = request.user.has_perm("billing.view_document")
        self.effect.notes += (_in_words(effect, shows_euros=shows_euros) for effect in effects)
        adjust_curve(self.subject, form.lowered_wh, form.cleaned_data["reason"], request.user, request.arrived_at)
        before_wh = sum(self.planned_wh[hour] for hour in form.lowered_wh)
        totals = {"old": wording.kwh(before_wh), "new": wording.kwh(sum(form.lowered_wh.values()))}
        self.effect.notes.insert(0, _("The hours that you typed go from %(old)s to %(new)s in all.") % totals)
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


def _in_words(effect: Effect, *, shows_euros: bool) -> str:
    """A period that is still running has no settlement to show, so it counts as it stands."""
    text = _("%(span)s, %(days)s: deviating hours go from %(before)s to %(after)s. Bonuses change by %(gain)s.")
    if not shows_euros:
        text = _("%(span)s, %(days)s: deviating hours go from %(before)s to %(after)s.")
    return text % {
        "span": SPANS[effect.after.span],
        "days": wording.days(effect.after.period),
        "before": effect.before.tally.deviating_hours,
        "after": effect.after.tally.deviating_hours,
        "gain": wording.euros(effect.gain_cents),
    }


class WithdrawalForm(forms.Form):
    reason = ReasonField()


class WithdrawAdjustment(ObjectPage[CurveAdjustment]):
    slug = "withdraw"
    title = _("Withdraw the adjustment")
    intro = _("Its hours go back to the curve that was confirmed, and the next settlement drafts any difference.")
    icon = "undo"
    permission = "curves.change_curveadjustment"
    form_class = WithdrawalForm
    preview = Preview.ALWAYS
    undo = _("You can adjust the same hours again, from the supply point's page.")

    @classmethod
    def is_offered_for(cls, subject: CurveAdjustment) -> bool:
        return subject.withdrawn_at is None

    def carry_out(self, form: WithdrawalForm) -> str:
        now = self.request.arrived_at
        withdraw_adjustment(self.subject, now, reason=form.cleaned_data["reason"], by=self.request.user)
        tell_of_withdrawn_adjustment(self.subject, now)
        self.effect.notes.append(str(LATER_EFFECT))
        return str(_("The adjustment is withdrawn."))


@admin.register(CurveAdjustment)
class AdjustmentAdmin(RecordAdmin):
    purpose = _("Hours of closed weeks that were lowered for a breakdown or the like.")
    when_empty = _("None yet. Accept a member's request, or open a supply point and choose “Adjust a closed week”.")
    list_display = ["point", "start_date", "last_date", "reason", "accepted_by", "withdrawn_at"]
    list_select_related = ["point", "accepted_by"]
    search_fields = ["point__code", "point__name", "point__member__name", "reason"]
    fields = ["point", "reason", "accepted_by", "accepted_at", "withdrawn_at", "withdrawn_by", "withdrawal_reason"]
    change_form_after_template = "staff/adjusted_hours.html"
    pages = [WithdrawAdjustment]

    def object_context(self, request: Request, subject: CurveAdjustment) -> dict[str, Any]:
        return {"hours": [(hour_start(hour), wh) for hour, wh in subject.hours]}
