"""Curves are read here, never edited: staff add a version, as members do."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldBooleanWidget

from curves import wording
from curves.models import Curve, SupplyPoint
from curves.planning.submit import enter_curve, set_typical_curve
from curves.rules.clock import WEEK, Ints, local_date, monday_of
from curves.rules.in_force import Reach
from curves.rules.units import to_kwh
from portal.actions.guard import Preview
from portal.actions.staleness import Subject
from portal.http import Request
from portal.staff.frame.base import RecordAdmin
from portal.staff.frame.pages import ObjectPage
from portal.staff.planning.programme import SummedProgramme
from portal.staff.planning.reach import notes_on_reach
from portal.ui.fields import DayField, PastedCurveField, ReasonField

SHADES = 4


def grid(values_wh: Ints) -> list[dict[str, Any]]:
    """A row a day, for staff/grid.html. Each hour has its kWh and a shade that rises with them."""
    peak_wh = max(int(values_wh.max()), 1)
    return [
        {
            "day": WEEKDAYS_ABBR[day],
            "hours": [(to_kwh(wh), round(SHADES * wh / peak_wh)) for wh in hours],
            "total_wh": sum(hours),
        }
        for day, hours in enumerate(values_wh.reshape(7, 24).tolist())
    ]


class PlanningPage(ObjectPage[SupplyPoint]):
    preview = Preview.ALWAYS

    @classmethod
    def is_offered_for(cls, subject: SupplyPoint) -> bool:
        return subject.supplies.filter(has_curves=True).exists()

    def get_initial(self) -> dict[str, Any]:
        return {"week": monday_of(local_date(self.request.arrived_at)) + WEEK}


class CurvePage(PlanningPage):
    undo = _("A version stays on record. To go back, enter the earlier values as another version.")

    def subjects(self) -> Sequence[Subject]:
        """With the newest version, which the member may have confirmed while this page was open."""
        return [self.subject, *self.subject.curves.order_by("-number")[:1]]

    def stored(self, curve: Curve) -> str:
        self.effect.notes += notes_on_reach(curve, self.request.arrived_at)
        figures = {"number": curve.number, "energy": wording.kwh(curve.values_wh.sum())}
        return _("The curve is stored as version %(number)s, with %(energy)s in the week.") % figures


class CurveForm(forms.Form):
    week = DayField(label=_("Week"), help_text=_("Its Monday."))
    values_wh = PastedCurveField()
    one_week = forms.BooleanField(label=_("This week only"), required=False, widget=UnfoldBooleanWidget)
    reason = ReasonField()


class EnterCurve(CurvePage):
    slug = "enter_curve"
    title = _("Enter a curve")
    intro = _("For a curve that reached you in time by other means. It counts even if the week has closed.")
    icon = "show_chart"
    permission = "curves.add_curve"
    form_class = CurveForm

    def carry_out(self, form: CurveForm) -> str:
        return self.stored(
            enter_curve(self.subject, **form.cleaned_data, by=self.request.user, now=self.request.arrived_at)
        )


class TypicalCurveForm(forms.Form):
    start_date = DayField(label=_("From"))
    values_wh = PastedCurveField()


class EnterTypicalCurve(CurvePage):
    slug = "enter_typical_curve"
    title = _("Enter the typical curve")
    intro = _("The curve agreed for the point. It applies until the member changes it.")
    icon = "timeline"
    permission = "curves.add_curve"
    form_class = TypicalCurveForm

    def get_initial(self) -> dict[str, Any]:
        first = self.subject.supplies.filter(has_curves=True).first()
        if first and not self.subject.curves.filter(reach=Reach.TYPICAL).exists():
            return {"start_date": first.start_date}
        return {"start_date": super().get_initial()["week"]}

    def carry_out(self, form: TypicalCurveForm) -> str:
        request = self.request
        return self.stored(
            set_typical_curve(self.subject, **form.cleaned_data, by=request.user, now=request.arrived_at)
        )


@admin.register(Curve)
class CurveAdmin(RecordAdmin):
    purpose = _("Every version of every point's weekly curve, the newest first.")
    when_empty = _("There is no curve yet. Start with a point's typical curve, from its member's checklist.")
    list_display = ["point", "number", "start_date", "reach", "energy", "origin", "confirmed_at"]
    list_filter = ["reach", "origin", "start_date"]
    pages = [SummedProgramme]
    list_select_related = ["point"]
    search_fields = ["point__code", "point__name", "point__member__name"]
    ordering = ["-confirmed_at"]
    fields = ["point", "start_date", "reach", "energy", "origin", "author", "confirmed_at", "reason"]
    change_form_after_template = "staff/grid.html"

    def object_context(self, request: Request, subject: Curve) -> dict[str, Any]:
        return {"grid": grid(subject.values_wh)}

    @admin.display(description=_("energy in the week"))
    def energy(self, curve: Curve) -> str:
        return wording.kwh(curve.values_wh.sum(), 0)
