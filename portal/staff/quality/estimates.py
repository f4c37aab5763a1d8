from typing import Any

from django import forms
from django.contrib import admin
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from curves import wording
from curves.models import Estimate, SupplyPoint
from curves.quality.coverage import metered_points
from curves.quality.estimates import propose_estimates, store_estimates, withdraw_estimate
from curves.refusals import Refusal
from curves.rules.clock import Period, quarter_start
from curves.rules.estimates import DayEstimate
from portal.actions.guard import Preview
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage, UseCasePage
from portal.ui.fields import DayField, ReasonField


class DaysForm(forms.Form):
    last = DayField(label=_("Last day"))


class ConfirmationForm(DaysForm):
    previewed_wh = forms.IntegerField()


class FillGap(UseCasePage):
    """GET previews the estimate from the day in the address to the last day asked for; POST stores it."""

    title = _("Fill the gap with an estimate")
    permission = "curves.add_readingday"
    form_class = ConfirmationForm
    template_name = "staff/quality/fill.html"
    undo = _("You can withdraw it under Estimates, with a reason.")
    point: SupplyPoint

    def admit(self) -> None:
        super().admit()
        self.point = get_object_or_404(metered_points(), pk=self.kwargs["pk"])

    def carry_out(self, form: ConfirmationForm) -> str:
        period, previewed_wh = self._period(form), form.cleaned_data["previewed_wh"]
        count = store_estimates(
            self.point, period, self.request.arrived_at, previewed_wh=previewed_wh, by=self.request.user
        )
        return ngettext(
            "%(days)s: %(count)s quarter-hour was estimated, for %(energy)s.",
            "%(days)s: %(count)s quarter-hours were estimated, for %(energy)s.",
            count,
        ) % {"days": wording.days(period), "count": count, "energy": wording.kwh(previewed_wh)}

    def back_url(self) -> str:
        return self.model_admin.url("day", self.point.pk, self.kwargs["day"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        days_form = DaysForm({"last": (self.request.POST or self.request.GET).get("last", self.kwargs["day"])})
        context = super().get_context_data(point=self.point, day=self.kwargs["day"], days_form=days_form, **kwargs)
        if not days_form.is_valid():
            return context
        try:
            estimates = propose_estimates(self.point, self._period(days_form), self.request.arrived_at)
        except Refusal as refusal:
            return context | {"causes": refusal.causes}
        return context | {
            "estimates": [(estimate, _by_hour(estimate)) for estimate in estimates],
            "count": sum(len(estimate.readings) for estimate in estimates),
            "total_wh": sum(estimate.energy_wh for estimate in estimates),
        }

    def _period(self, form: DaysForm) -> Period:
        return Period.through(self.kwargs["day"], form.cleaned_data["last"])


def _by_hour(estimate: DayEstimate) -> list[dict[str, Any]]:
    hour_of, energy_wh = estimate.readings.quarter // 4, estimate.readings.energy_wh
    return [
        {"start_at": quarter_start(4 * hour), "count": len(part := energy_wh[hour_of == hour]), "energy_wh": part.sum()}
        for hour in sorted(set(hour_of.tolist()))
    ]


class WithdrawalForm(forms.Form):
    reason = ReasonField()

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["reason"].help_text = _("It stays on record.")


class WithdrawEstimate(ObjectPage[Estimate]):
    slug = "withdraw"
    title = _("Withdraw the estimate")
    intro = _("Its values stop counting, and stay in the history of their hours. Readings that came later stay.")
    icon = "undo"
    permission = "curves.change_estimate"
    form_class = WithdrawalForm
    preview = Preview.ALWAYS
    undo = _("You can fill the gap with an estimate again.")

    @classmethod
    def is_offered_for(cls, subject: Estimate) -> bool:
        return subject.withdrawn_at is None

    def carry_out(self, form: WithdrawalForm) -> str:
        request = self.request
        if count := withdraw_estimate(self.subject, **form.cleaned_data, by=request.user, now=request.arrived_at):
            gap = ngettext(
                "%(count)s quarter-hour is left without a reading. Its month cannot be settled without it.",
                "%(count)s quarter-hours are left without a reading. Their months cannot be settled without them.",
                count,
            )
            self.effect.notes.append(gap % {"count": count})
        return str(_("The estimate is withdrawn."))


@admin.register(Estimate)
class EstimateAdmin(RecordAdmin):
    purpose = _("Gaps in the readings that staff filled. Any later reading replaces an estimate by itself.")
    when_empty = _("None yet. Open a day with a gap under Data quality.")
    list_display = ["point", "start_date", "last_date", "energy", "made_by", "stored_at", "withdrawn_at"]
    list_select_related = ["point", "author"]
    search_fields = ["point__code", "point__name", "point__member__name"]
    fields = [*list_display, "withdrawn_by", "withdrawal_reason"]
    pages = [WithdrawEstimate]

    @admin.display(description=_("energy"), ordering="energy_wh")
    def energy(self, estimate: Estimate) -> str:
        return wording.kwh(estimate.energy_wh)

    @admin.display(description=_("author"))
    def made_by(self, estimate: Estimate) -> str:
        return str(estimate.author or _("Unknown author"))
