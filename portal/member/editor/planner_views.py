"""What the editor asks for while it is open. A refusal is a 400 that lists its causes."""

from collections.abc import Callable
from datetime import date
from functools import wraps
from typing import Any

import numpy as np
from django import forms
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext, gettext_lazy, ngettext
from django.views.decorators.http import require_http_methods, require_safe

from billing.previews.backtest import backtest
from curves import wording
from curves.codes import authorisation_of
from curves.models import SupplyPoint
from curves.models.curve_templates import NAME_LENGTH
from curves.planning.plan import WeekPlan, week_plan
from curves.planning.starts import RealWeek, real_week, save_template
from curves.planning.submit import objections_to_values
from curves.refusals import Refusal
from curves.rules.clock import WEEK_HOURS, Ints
from portal.http import Request
from portal.ui.access import View, curve_point_view

GAPS_NAMED = 3


class ValuesForm(forms.Form):
    values_wh = forms.RegexField(
        r"^-?[0-9]{1,15}(,-?[0-9]{1,15})*$",
        error_messages=dict.fromkeys(
            ["required", "invalid"], gettext_lazy("Some hours of the grid cannot be read. Correct them first.")
        ),
    )

    def clean_values_wh(self) -> Ints:
        return np.array(self.cleaned_data["values_wh"].split(","), np.int64)


class TemplateForm(ValuesForm):
    name = forms.CharField(
        max_length=NAME_LENGTH, error_messages={"required": gettext_lazy("Give the template a name.")}
    )


class DeletionForm(forms.Form):
    delete = forms.IntegerField()


class PastWeekForm(forms.Form):
    day = forms.DateField()


def plan_view(view: Callable[[Request, SupplyPoint, WeekPlan], HttpResponse]) -> View:
    @wraps(view)
    def with_plan(request: Request, point: SupplyPoint, week: date) -> HttpResponse:
        if week.weekday() or (plan := week_plan(point, week)) is None:
            raise Http404
        try:
            return view(request, point, plan)
        except Refusal as refusal:
            return JsonResponse({"causes": refusal.causes}, status=400)

    return curve_point_view(with_plan)


@require_safe
@plan_view
def curve_backtest(request: Request, point: SupplyPoint, plan: WeekPlan) -> HttpResponse:
    values_wh = _cleaned(ValuesForm(request.GET))["values_wh"]
    if causes := objections_to_values(point, plan.week, values_wh):
        raise Refusal(*causes)
    tested = backtest(point, values_wh, plan.values_wh, request.arrived_at)
    return render(request, "member/editor/_backtest.html", {"backtest": tested})


@require_safe
@plan_view
def curve_past(request: Request, point: SupplyPoint, plan: WeekPlan) -> HttpResponse:
    week = real_week(point, _cleaned(PastWeekForm(request.GET))["day"], request.arrived_at)
    return JsonResponse({"valuesWh": week.values_wh, "notes": _notes(week)})


@require_http_methods(["GET", "HEAD", "POST"])
@plan_view
def curve_templates(request: Request, point: SupplyPoint, plan: WeekPlan) -> HttpResponse:
    if request.method == "POST":
        if authorisation_of(request.user) is None:
            raise PermissionDenied
        if "delete" in request.POST:
            point.templates.filter(pk=_cleaned(DeletionForm(request.POST))["delete"]).delete()
        else:
            save_template(point, week=plan.week, **_cleaned(TemplateForm(request.POST)))
    return render(request, "member/editor/_templates.html", {"templates": point.templates.all()})


def _cleaned(form: forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        raise Refusal(*(str(message) for messages in form.errors.values() for message in messages))
    return form.cleaned_data


def _notes(week: RealWeek) -> list[str]:
    notes = [gettext("The real consumption of %(days)s is loaded.") % {"days": wording.days(week.period)}]
    if week.gaps:
        gaps = ", ".join(map(wording.gap, week.gaps[:GAPS_NAMED]))
        if len(week.gaps) > GAPS_NAMED:
            gaps = gettext("%(hours)s and %(count)s more") % {"hours": gaps, "count": len(week.gaps) - GAPS_NAMED}
        notes.append(gettext("Hours without readings keep the values they had: %(gaps)s.") % {"gaps": gaps})
    if count := week.estimated_hours:
        notes.append(
            ngettext("%(count)s hour is an estimate.", "%(count)s hours are estimates.", count) % {"count": count}
        )
    if week.period.hour_count < WEEK_HOURS:
        notes.append(gettext("The clocks went forward, so Sunday 02:00 repeats 01:00."))
    elif week.period.hour_count > WEEK_HOURS:
        notes.append(gettext("The clocks went back, so Sunday 02:00 is the mean of its two hours."))
    return notes
