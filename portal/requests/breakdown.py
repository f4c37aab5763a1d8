"""Asking to lower hours of a closed week."""

from collections.abc import Mapping
from datetime import date, datetime
from html import escape
from itertools import groupby
from typing import Any, NamedTuple

from django import forms
from django.db.models import QuerySet
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from billing.previews.adjustments import effects_of
from billing.wording import SPANS
from curves import wording
from curves.models import CurveAdjustment, Supply, SupplyPoint, User
from curves.planning.adjustments import adjust_curve, check_adjustment, days_of, hour_start, planned_hours
from curves.planning.deadlines import deadlines
from curves.readings.series import read_series
from curves.refusals import Refusal
from curves.rules.clock import WEEK, Period, first_quarter, local_date
from curves.rules.units import to_wh
from portal.models import MemberRequest
from portal.requests.base import Details, Kind, RequestForm, Reversal
from portal.ui.fields import DayField, NumberField


class Hour(NamedTuple):
    start_at: datetime
    planned_wh: int
    drawn_wh: int | None


class Day(NamedTuple):
    date: date
    planned_wh: int
    drawn_wh: int | None
    """None while any of its hours is unread."""
    is_chosen: bool
    rows: SafeString


def hours_of(point: SupplyPoint, period: Period) -> dict[int, Hour]:
    """By their number. Raises `Refusal` with no curve."""
    series, first = read_series(point, period), first_quarter(period.start) // 4
    drawn_wh, complete = series.hourly_wh.tolist(), series.hourly_complete
    return {
        number: Hour(hour_start(number), planned_wh, drawn_wh[number - first] if complete[number - first] else None)
        for number, planned_wh in planned_hours(point, period).items()
    }


class BreakdownForm(RequestForm):
    """The hours of the week that holds the day in `?week=`; by default, of last week."""

    def __init__(self, *args: Any, point: SupplyPoint, query: Mapping[str, Any], now: datetime) -> None:
        super().__init__(*args, point=point, query=query, now=now)
        self.fields["message"].label = _("What happened")
        self.hours: dict[int, Hour] = {}
        self.lowered_wh: dict[int, int] = {}
        try:
            self.week = Period.week_of(DayField().clean(query.get("week") or local_date(now) - WEEK))
            self.hours = self._adjustable_hours(point, now)
        except forms.ValidationError as error:
            self.obstacle = error.messages[0]
        except Refusal as refusal:
            self.obstacle = refusal.causes[0]
        # Only what was sent needs a field to clean it. The page writes its own inputs.
        for number in self.hours if self.is_bound else ():
            self.fields[f"c{number}"] = forms.BooleanField(required=False)
            self.fields[f"h{number}"] = NumberField(required=False, min_value=0, max_digits=12, decimal_places=3)

    def _adjustable_hours(self, point: SupplyPoint, now: datetime) -> dict[int, Hour]:
        if not (hours := hours_of(point, self.week)):
            raise Refusal(_("The point is not supplied with curves on these days."))
        if any(deadline.is_open for deadline in deadlines(point, self.week, now)):
            raise Refusal(_("That week is still open: change its curve instead."))
        return hours

    def days(self) -> list[Day]:
        days, heading = [], str(_("Lower to (kWh)"))
        for day, own in groupby(self.hours, lambda number: local_date(self.hours[number].start_at)):
            hours = {number: self.hours[number] for number in own}
            label = escape(f"{heading}, {wording.day(day)}")
            drawn_wh = [hour.drawn_wh for hour in hours.values() if hour.drawn_wh is not None]
            days.append(
                Day(
                    day,
                    planned_wh=sum(hour.planned_wh for hour in hours.values()),
                    drawn_wh=sum(drawn_wh) if len(drawn_wh) == len(hours) else None,
                    is_chosen=self.is_bound and any(self.data.get(f"{kind}{n}") for n in hours for kind in "ch"),
                    rows=SafeString("".join(self._row(number, label) for number in hours)),
                )
            )
        return days

    def _row(self, number: int, label: str) -> str:
        """Django's widgets would render a template for each of a week's 336 inputs."""
        hour, tick, box = self.hours[number], f"c{number}", f"h{number}"
        time, errors = f"{hour.start_at.hour:02}:00", self.errors.get(box, "")
        checked, typed = " checked" if self.data.get(tick) else "", escape(self.data.get(box, ""))
        drawn = "–" if hour.drawn_wh is None else wording.kwh(hour.drawn_wh, 0)
        invalid = ' aria-invalid="true"' if errors else ""
        return (
            f'<tr><th scope="row"><label class="choice"><input type="checkbox" name="{tick}"{checked}>{time}</label>'
            f'</th><td class="number">{wording.kwh(hour.planned_wh, 0)}</td><td class="number">{drawn}</td>'
            f'<td><input type="text" name="{box}" value="{typed}" inputmode="decimal" size="7" '
            f'aria-label="{label}, {time}"{invalid}>{errors}</td></tr>'
        )

    def clean(self) -> None:
        for number, hour in self.hours.items():
            if (kwh := self.cleaned_data.get(f"h{number}")) is not None:
                self.lowered_wh[number] = to_wh(kwh)
            elif self.cleaned_data[f"c{number}"]:
                if hour.drawn_wh is None:
                    self.add_error(f"h{number}", _("This hour has no readings yet. Type its value."))
                else:
                    self.lowered_wh[number] = hour.drawn_wh

    def details(self) -> Details:
        return {"hours": [[number, value_wh] for number, value_wh in self.lowered_wh.items()]}


class Breakdown(Kind):
    name = "breakdown"
    title = _("Breakdown adjustment")
    intro = _("After a documented breakdown or the like, ask to lower the hours that it hit in a closed week.")
    permission = "curves.add_curveadjustment"
    only_authorised = True
    form = BreakdownForm
    template = "member/requests/breakdown.html"

    def offered_to(self, points: QuerySet[SupplyPoint], today: date) -> QuerySet[SupplyPoint]:
        return points.filter(pk__in=Supply.objects.filter(has_curves=True).values("point"))

    def check(self, point: SupplyPoint, details: Details, now: datetime) -> None:
        check_adjustment(point, dict(details["hours"]), now)

    def summary(self, asked: MemberRequest) -> str:
        lowered_wh = dict(asked.details["hours"])
        figures = {"count": len(lowered_wh), "days": wording.days(days_of(lowered_wh))}
        text = ngettext("Lower %(count)s hour of %(days)s.", "Lower %(count)s hours of %(days)s.", len(lowered_wh))
        return text % figures

    def reversal(self, asked: MemberRequest) -> Reversal | None:
        if "adjustment" not in asked.outcome:
            return None
        found = CurveAdjustment.objects.filter(pk=asked.outcome["adjustment"]).first()
        return Reversal(found.withdrawn_at, found.withdrawal_reason) if found and found.withdrawn_at else None

    def evidence(self, asked: MemberRequest) -> dict[str, Any]:
        lowered_wh = dict(asked.details["hours"])
        days = days_of(lowered_wh)
        try:
            hours = hours_of(asked.point, days)
        except Refusal:
            hours = {}
        rows = [(hour_start(number), hours.get(number), value_wh) for number, value_wh in lowered_wh.items()]
        return {"table": "member/requests/breakdown_hours.html", "rows": rows, "days": days}

    def preview(self, asked: MemberRequest, now: datetime) -> dict[str, Any]:
        effects = list(effects_of(asked.point, dict(asked.details["hours"]), now))
        return {
            "template": "staff/adjustment_effect.html",
            "effects": [(SPANS[effect.after.span], effect) for effect in effects],
            "gain_cents": sum(effect.gain_cents for effect in effects),
        }

    def accept(self, asked: MemberRequest, terms: Mapping[str, Any], by: User, now: datetime) -> Details:
        return {"adjustment": adjust_curve(asked.point, dict(asked.details["hours"]), asked.message, by, now).pk}
