"""Where the six bonuses stand, and each period down to its hours."""

from datetime import date
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from billing.bonuses.standing import first_start_around
from billing.models import Contract
from billing.rules.bonuses import Span
from billing.wording import SPANS
from curves.models import SupplyPoint
from curves.planning.plan import NoCurve
from curves.rules.clock import Period, local_date
from portal.http import Request
from portal.member.bonuses.hours import deviating_places, hours_at, largest_deviations
from portal.member.bonuses.notes import notes_on
from portal.ui.access import curve_point_view
from portal.ui.bonuses.sheet import Entry, Sheet, period_name, period_url, periods_of
from portal.ui.contracts import curve_contracts_of
from portal.ui.hourly_chart import hourly_chart

HOURS_A_PAGE = 25
WEEKS_A_PAGE = 13
LATEST_WEEKS = 4


@curve_point_view
def bonuses(request: Request, point: SupplyPoint) -> HttpResponse:
    """The running week, month and supply year; after the last contract's end, its last ones."""
    today, contracts = local_date(request.arrived_at), curve_contracts_of(point)
    years = _begun(contracts, Span.YEAR, today)
    if not years:
        return _unscored(request, point, coming=contracts[0] if contracts else None)
    contract, year = years[-1]
    try:
        sheet = Sheet(contract, today, request.arrived_at, since=first_start_around(year.start))
    except NoCurve as lack:
        return _unscored(request, point, no_curve_on=lack.day, years=years)
    latest = [sheet.on(span, min(today, contract.last_date)) for span in Span]
    context = {
        "point": point,
        "contract": contract,
        "ended": contract.last_date < today,
        "year": year,
        "years": years,
        "latest": [(SPANS[entry.result.span], entry, notes_on(entry, sheet)) for entry in latest],
        "weeks": sheet.of_year(year, Span.WEEK)[:LATEST_WEEKS],
    }
    return render(request, "member/bonuses/overview.html", context | _totals_context(sheet, year))


@curve_point_view
def bonus_period(request: Request, point: SupplyPoint, span: str, start: date) -> HttpResponse:
    """Any other day of the period leads to its first, so that a link need not know where a contract cuts it."""
    if span not in SPANS:
        raise Http404
    kind, today, contracts = Span(span), local_date(request.arrived_at), curve_contracts_of(point)
    begun = _begun(contracts, kind, today)
    place = _place_of(start, kind, [period for _, period in begun])
    contract, period = begun[place]
    if period.start != start:
        return redirect(period_url(contract, kind, period.start))
    years = _begun(contracts, Span.YEAR, today)
    try:
        days = _days_to_score(kind, period)
        sheet = Sheet(contract, days.last_day, request.arrived_at, since=days.start)
    except NoCurve as lack:
        return _unscored(request, point, no_curve_on=lack.day, years=years)
    entry = sheet.on(kind, start)
    context = {
        "point": point,
        "entry": entry,
        "span_name": SPANS[kind],
        "notes": notes_on(entry, sheet),
        "parents": _parents(contract, kind, start),
        "previous_start": begun[place - 1][1].start if place else None,
        "next_start": begun[place + 1][1].start if place + 1 < len(begun) else None,
    }
    # A year has too much for one page: it shows either its months and weeks, or its hours.
    if kind == Span.YEAR and "page" not in request.GET:
        weeks = Paginator(sheet.of_year(period, Span.WEEK), WEEKS_A_PAGE).get_page(request.GET.get("weeks"))
        context |= {"year": period, "years": years, "months": sheet.of_year(period, Span.MONTH), "weeks": weeks}
        context |= _totals_context(sheet, period)
    else:
        context |= _hours_context(sheet, entry, request.GET.get("page"))
    if kind != Span.YEAR:
        context["chart"] = hourly_chart(sheet.scoring.hours[period], request.arrived_at)
    if kind == Span.MONTH:
        context["weeks"] = sheet.overlapping(Span.WEEK, period)
    return render(request, "member/bonuses/period.html", context)


def _begun(contracts: list[Contract], span: Span, today: date) -> list[tuple[Contract, Period]]:
    return [(each, period) for each in contracts for period in periods_of(each, span) if period.start <= today]


def _place_of(day: date, span: Span, periods: list[Period]) -> int:
    uncut = {Span.WEEK: Period.week_of, Span.MONTH: Period.month_of, Span.YEAR: Period.day_of}[span](day)
    for wanted in (Period.day_of(day), uncut):
        for place, period in enumerate(periods):
            if period & wanted:
                return place
    raise Http404


def _days_to_score(span: Span, period: Period) -> Period:
    """The period, and the rest of each shorter one that its page lists."""
    if span == Span.YEAR:
        return Period(first_start_around(period.start), period.end)
    return Period(Period.week_of(period.start).start, Period.week_of(period.last_day).end)


def _parents(contract: Contract, span: Span, day: date) -> list[tuple[str, str]]:
    """The name and address of each wider period, the widest first."""
    return [
        (period_name(period), period_url(contract, wider, period.start))
        for wider in reversed(list(Span)[list(Span).index(span) + 1 :])
        for period in periods_of(contract, wider)
        if day in period
    ]


def _totals_context(sheet: Sheet, year: Period) -> dict[str, Any]:
    entries = {span: sheet.of_year(year, span) for span in Span}
    return {
        "totals": sheet.totals([entry for span in Span for entry in entries[span]]),
        "totals_by_span": [(SPANS[span], sheet.totals(entries[span])) for span in Span],
    }


def _hours_context(sheet: Sheet, entry: Entry, page_number: str | None) -> dict[str, Any]:
    hours = sheet.scoring.hours[entry.result.scored]
    page = Paginator(deviating_places(hours), HOURS_A_PAGE).get_page(page_number)
    return {"page": page, "deviating": hours_at(hours, page), "largest": largest_deviations(hours)}


def _unscored(request: Request, point: SupplyPoint, **reason: object) -> HttpResponse:
    return render(request, "member/bonuses/unscored.html", {"point": point, **reason})
