"""The summed programme of a week, against consumption."""

from datetime import datetime
from typing import Any

import numpy as np
from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext
from django_stubs_ext import StrOrPromise

from curves import wording
from curves.models import SupplyPoint
from curves.planning.programme import Programme, largest_contributions, summed
from curves.rules.clock import WEEK, Period, local_date
from portal.staff.frame.pages import UseCasePage
from portal.ui.downloads import Columns, csv_text, kwh_cells
from portal.ui.fields import DayField
from portal.ui.hourly_chart import day_starts, drawn_kwh, due_hours

POINTS_RANKED = 20


class WeekForm(forms.Form):
    week = DayField(label=_("Any day of the week"), required=False)


class SummedProgramme(UseCasePage):
    slug = "programme"
    title = _("Summed programme")
    icon = "stacked_line_chart"
    permission = "curves.view_curve"
    template_name = "staff/programme.html"
    http_method_names = ["get", "head"]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = WeekForm(request.GET)
        if not form.is_valid():
            return self.render_to_response(self.get_context_data(form=form), status=400)
        week = Period.week_of(form.cleaned_data["week"] or local_date(self.request.arrived_at))
        programme = summed(SupplyPoint.objects.all(), week)
        if "csv" in request.GET:
            return _download(programme)
        form = WeekForm(initial={"week": week.start})
        return self.render_to_response(self.get_context_data(form=form, **self._findings(programme)))

    def _findings(self, programme: Programme) -> dict[str, Any]:
        week, imbalance_wh = programme.period, int(np.abs(programme.imbalance_wh).sum())
        ranked = largest_contributions(SupplyPoint.objects.all(), programme, POINTS_RANKED)
        lacking = due_hours(week, self.request.arrived_at) & (programme.read_points < programme.planned_points)
        hours = _hours(programme)
        return {
            "programme": programme,
            "days": wording.days(week),
            "prospects": _prospects(week, self.request.arrived_at),
            "earlier": week.start - WEEK,
            "later": week.end,
            "has_plan": programme.planned_points.any(),
            "has_readings": programme.read_points.any(),
            "plan": wording.kwh(programme.plan_wh.sum(), 0),
            "energy": wording.kwh(programme.energy_wh.sum(), 0),
            "compared": wording.kwh(programme.compared_plan_wh.sum(), 0),
            "imbalance": wording.kwh(imbalance_wh, 0),
            "lacking_hours": int(lacking.sum()),
            "ranked": [(each, 100 * each.caused_wh / imbalance_wh) for each in ranked],
            "rows": list(zip(*hours.values(), strict=True)),
            "chart": hours | _axis(week) | {"words": _WORDS},
        }


_WORDS = {"plan": _("Programme"), "compared": _("Programme of the points read"), "energy": _("Consumption")}


def _prospects(week: Period, now: datetime) -> StrOrPromise:
    """Deadlines go by contract, and no week is open once it has begun."""
    if week.start <= local_date(now):
        return _("The week is closed: only staff can still change a curve, for a breakdown or one that came in time.")
    return _("Each member can change its own until its deadline, normally the Wednesday before at 16:00.")


def _hours(programme: Programme) -> dict[str, Any]:
    """In the order of the table's columns."""
    week, read = programme.period, programme.read_points > 0
    return {
        "hours": [wording.moment(week.hour_start(hour)) for hour in range(week.hour_count)],
        "plan": drawn_kwh(programme.plan_wh, programme.planned_points > 0),
        "compared": drawn_kwh(programme.compared_plan_wh, read),
        "energy": drawn_kwh(programme.energy_wh, read),
        "imbalance": drawn_kwh(programme.imbalance_wh, read),
        "read": programme.read_points.tolist(),
        "planned": programme.planned_points.tolist(),
    }


def _axis(week: Period) -> dict[str, Any]:
    return {"dayStarts": day_starts(week).tolist(), "days": [day.isoformat() for day in week.days()]}


def _download(programme: Programme) -> HttpResponse:
    read = programme.read_points > 0
    week = programme.period
    starts = [week.hour_start(hour).isoformat(timespec="minutes") for hour in range(week.hour_count)]
    columns: Columns = {
        pgettext("of an interval", "Start"): starts,
        str(_("Programme (kWh)")): kwh_cells(programme.plan_wh, programme.planned_points > 0),
        str(_("Programme of the points read (kWh)")): kwh_cells(programme.compared_plan_wh, read),
        str(_("Consumption (kWh)")): kwh_cells(programme.energy_wh, read),
        str(_("Points read")): list(map(str, programme.read_points)),
        str(_("Points planned")): list(map(str, programme.planned_points)),
    }
    response = HttpResponse(csv_text(columns), "text/csv; charset=utf-8")
    response["Content-Disposition"] = str(content_disposition_header(True, f"programme-{programme.period.start}.csv"))
    return response
