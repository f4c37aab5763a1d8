"""One page of the rates in force on a day, where many of them get a new value at once."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from unfold import widgets

from billing.models import PeakHours, Rate
from billing.plans import PLANS
from billing.rate_wording import limits_in_words
from billing.rates.in_force import LOOK_AHEAD, InForce, in_force_on, running_out, set_new_values
from billing.rates.sample import Sample
from billing.rules.money import known_sum
from billing.wording import PLAN_NAMES
from curves import wording
from curves.rules.clock import local_date
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.staff.frame.pages import UseCasePage
from portal.staff.prices.rate_changes import changing_rates
from portal.ui.fields import DayField, NumberField


class ShownForm(forms.Form):
    day = DayField(label=_("In force on"), required=False)
    plan = forms.ChoiceField(
        label=_("Price plan"),
        choices={"": _("All plans"), **PLAN_NAMES},
        required=False,
        widget=widgets.UnfoldAdminSelectWidget,
    )


class NewValuesForm(forms.Form):
    start_date = DayField(label=_("New values hold from"))
    last_date = DayField(label=_("Last day"), help_text=_("If empty, until the next rate."), required=False)
    note = forms.CharField(label=_("Note"), max_length=200, required=False, widget=widgets.UnfoldAdminTextInputWidget)

    def __init__(self, rows: Sequence[InForce], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.rows = {f"value_{row.key}": row for row in rows}
        for name, row in self.rows.items():
            self.fields[name] = NumberField(required=False)
            self.fields[name].widget.attrs["aria-label"] = f"{gettext('New value')}: {row.rate}"


class RatesInForce(UseCasePage):
    slug = "in_force"
    title = _("Rates in force")
    icon = "event"
    permission = "billing.view_rate"
    form_class = NewValuesForm
    template_name = "staff/rates/in_force.html"
    preview = Preview.ALWAYS
    undo = _("To undo this, delete the rates that were added, and put the old values back. The history keeps them.")

    @cached_property
    def shown(self) -> ShownForm:
        form = ShownForm({"day": str(local_date(self.request.arrived_at))} | self.request.GET.dict())
        form.full_clean()
        return form

    @cached_property
    def day(self) -> date:
        return self.shown.cleaned_data.get("day") or local_date(self.request.arrived_at)

    @cached_property
    def plan(self) -> str:
        return str(self.shown.cleaned_data.get("plan", ""))

    @cached_property
    def rates(self) -> list[Rate]:
        return list(Rate.objects.all())

    @property
    def may_change(self) -> bool:
        return self.request.user.has_perms(["billing.add_rate", "billing.change_rate"])

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.may_change:
            raise PermissionDenied
        return super().post(request, *args, **kwargs)

    def subjects(self) -> Sequence[Subject]:
        return [Rate]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"rows": self._of_plan(in_force_on(self.day, self.rates))}

    def carry_out(self, form: NewValuesForm) -> str:
        given = self.given
        values = {row: given[name] for name, row in form.rows.items() if given[name] is not None}
        with changing_rates(self.effect):
            set_new_values(values, given["start_date"], given["last_date"], given["note"])
        return gettext("New values stored: %(count)s.") % {"count": wording.number(len(values))}

    def back_url(self) -> str:
        return f"{self.request.path}?day={self.day}&plan={self.plan}"

    def get_success_url(self) -> str:
        return f"{self.request.path}?day={self.given['start_date']}&plan={self.plan}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        form, horizon = context["form"], self.day + LOOK_AHEAD
        sample = Sample.of(self.plan or next(iter(PLAN_NAMES)), self.day)
        bill = sample.bill(self.rates)
        return context | {
            "rows": [self._worded(row) | {"field": form[name]} for name, row in form.rows.items()],
            "running_out": [self._worded(row) for row in self._of_plan(running_out(self.day, self.rates))],
            "unlisted_years": self._years_without_peak_hours(horizon),
            "sample": sample,
            "bill": bill.items(),
            "total_cents": known_sum(bill.values()),
        }

    def _of_plan(self, rows: list[InForce]) -> list[InForce]:
        return [row for row in rows if not self.plan or self.plan in row.plans]

    def _worded(self, row: InForce) -> dict[str, Any]:
        rate, is_on_all = row.rate, set(row.plans) == PLANS.keys()
        return {
            "rate": rate,
            "limits": limits_in_words(rate.item, row.voltage, rate.rate_class),
            "plans": gettext("All plans") if is_on_all else ", ".join(str(PLAN_NAMES[plan]) for plan in row.plans),
            "has_run_out": rate.dated.has_run_out(self.day),
            "next": row.next_among(self.rates),
        }

    def _years_without_peak_hours(self, horizon: date) -> list[str]:
        listed = set(PeakHours.objects.values_list("year", flat=True))
        return [
            str(year)
            for year, day in {self.day.year: self.day, horizon.year: horizon}.items()
            if year not in listed
            and any(row.rate.hours and row.rate.value for row in self._of_plan(in_force_on(day, self.rates)))
        ]
