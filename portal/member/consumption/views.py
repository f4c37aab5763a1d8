from collections.abc import Callable
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from curves.band_wording import band_hours
from curves.models import SupplyPoint
from curves.readings.series import read_series
from curves.rules.clock import DAY, Period, local_date
from portal.converters import DATES
from portal.http import Request
from portal.member.consumption.bars import Bars, last_total_day, read_bars
from portal.member.consumption.contrast import contrast, laid_over
from portal.member.consumption.selection import Compare, Selection, SelectionForm, selection_of
from portal.member.consumption.spans import Span, name_of
from portal.member.consumption.totals import band_totals, total
from portal.member.consumption.usage import Extent, Usage, extent_of, read_usage
from portal.ui.access import never_has_curves, point_view
from portal.ui.contracts import contracts_of
from portal.ui.downloads import csv_response
from portal.ui.hourly_chart import energy_chart

GAPS_NAMED = 3


@require_safe
@point_view
def consumption(request: Request, point: SupplyPoint) -> HttpResponse:
    if not (form := SelectionForm(request.GET)).is_valid():
        return _refused(request, point, form)
    if point.meter != SupplyPoint.Meter.INTERVAL:
        return render(request, "member/consumption/bars.html", {"point": point, "shown": _bars(request, point, form)})
    extent = extent_of(point)
    selection = selection_of(form, latest_day := _latest_day(request, extent))
    usage = read_usage(point, selection.period, extent, request.arrived_at)
    chart = energy_chart(usage.comparison, usage.planned, usage.missing, by_day=selection.span.by_day)
    if selection.span is not Span.DAY:
        chart["dayLink"] = request.path + selection.query(span=Span.DAY, day=None)
    context = {
        "point": point,
        "selection": selection,
        "period_name": name_of(usage.period),
        "usage": usage,
        "first_gaps": usage.gaps[:GAPS_NAMED],
        "further_gaps": usage.gaps[GAPS_NAMED:],
        "partly_planned": usage.planned.any() and not usage.planned.all(),
        "chart": chart if usage.has_readings or usage.planned.any() else None,
        "total": total(usage, usage.period),
        "bands": band_totals(usage.series, usage.calendar),
        "band_hours": band_hours(usage.calendar.names, usage.calendar.grid),
        "parts": _parts(selection, usage),
        "links": _links(selection, extent, latest_day),
        "dates": DATES,
        "has_curves": not never_has_curves(contracts_of(point)),
    }
    if other_period := selection.other_period:
        other = read_series(point, other_period)
        chart["compared"] = laid_over(usage.period, other, by_day=selection.span.by_day)
        chart["words"]["compared"] = name_of(other_period)
        context |= {"contrast": contrast(usage.series, other), "other_name": name_of(other_period)}
    return render(request, "member/consumption/page.html", context)


@require_safe
@point_view
def download(request: Request, point: SupplyPoint, write: Callable[[Usage], str], step: str) -> HttpResponse:
    if not (form := SelectionForm(request.GET)).is_valid():
        return _refused(request, point, form)
    extent = extent_of(point)
    period = selection_of(form, _latest_day(request, extent)).period
    return _csv(write(read_usage(point, period, extent, request.arrived_at)), point, period, step)


@require_safe
@point_view
def download_totals(request: Request, point: SupplyPoint) -> HttpResponse:
    if not (form := SelectionForm(request.GET)).is_valid():
        return _refused(request, point, form)
    bars = _bars(request, point, form)
    return _csv(bars.csv(), point, bars.period, "days" if bars.by_day else "months")


def _bars(request: Request, point: SupplyPoint, form: SelectionForm) -> Bars:
    today = local_date(request.arrived_at)
    return read_bars(point, selection_of(form, last_total_day(point, today)), today)


def _csv(text: str, point: SupplyPoint, period: Period, step: str) -> HttpResponse:
    return csv_response(text, f"{point.code}_{period.start}_{period.last_day}_{step}.csv")


def _refused(request: Request, point: SupplyPoint, form: SelectionForm) -> HttpResponse:
    return render(request, "member/consumption/bad_address.html", {"point": point, "form": form}, status=400)


def _latest_day(request: Request, extent: Extent) -> date:
    """The page opens on the latest readings, however old."""
    today = local_date(request.arrived_at)
    return min(extent.last_read or today, today)


def _links(selection: Selection, extent: Extent, latest_day: date) -> dict[str, Any]:
    period, days = selection.period, (extent.days or selection.period) & DATES
    return {
        "spans": [(span, selection.query(span=span)) for span in Span],
        "comparisons": [(compare, selection.query(compare=compare)) for compare in Compare],
        "previous": days.start < period.start and selection.query(day=period.start - DAY),
        "next": period.end < days.end and selection.query(day=period.end),
        "latest": extent.last_read and latest_day not in period and selection.query(day=latest_day),
        "download": selection.query(compare=Compare.NOTHING),
    }


def _parts(selection: Selection, usage: Usage) -> list[dict[str, Any]]:
    """The days of a week, the weeks of a month or the months of a year, each with a link."""
    period = usage.period
    match selection.span:
        case Span.DAY:
            return []
        case Span.WEEK:
            span, parts = Span.DAY, [Period.day_of(day) for day in period.days()]
        case Span.MONTH:
            span, parts = Span.WEEK, period.weeks()
        case Span.YEAR:
            span, parts = Span.MONTH, period.months()
    return [
        {"name": name_of(part), "link": selection.query(span=span, day=part.start), "total": total(usage, part)}
        for part in parts
    ]
