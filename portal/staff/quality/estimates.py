from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from curves import wording
from curves.models import SupplyPoint
from curves.quality.coverage import metered_points
from curves.quality.estimates import propose_estimates, store_estimates
from curves.refusals import Refusal
from curves.rules.clock import Period, quarter_start
from curves.rules.estimates import DayEstimate
from portal.staff.frame.pages import UseCasePage
from portal.ui.fields import DayField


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
    point: SupplyPoint

    def admit(self) -> None:
        super().admit()
        self.point = get_object_or_404(metered_points(), pk=self.kwargs["pk"])

    def carry_out(self, form: ConfirmationForm) -> str:
        period, previewed_wh = self._period(form), form.cleaned_data["previewed_wh"]
        count = store_estimates(self.point, period, self.request.arrived_at, previewed_wh=previewed_wh)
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
