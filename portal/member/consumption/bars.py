"""The consumption page of a meter that gives totals: twelve months, or the days of one."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Max
from django.utils.formats import date_format, get_format
from django.utils.translation import gettext as _

from billing.plans.gas_indexed import OVERRUN_PERCENTS
from curves import wording
from curves.models import SupplyPoint
from curves.rules.bands import ALL_HOURS
from curves.rules.clock import DAY, Period, add_months, twelve_months_to
from portal.member.consumption.metered import Bar, Metered
from portal.member.consumption.selection import Selection
from portal.member.consumption.spans import Span
from portal.ui.contracts import contracts_of
from portal.ui.downloads import csv_text


@dataclass(frozen=True)
class Bars:
    period: Period
    by_day: bool
    unit: str
    bars: list[Bar]
    unread: list[Period]
    links: dict[str, str]

    @property
    def quantity(self) -> Decimal | None:
        read = [bar.quantity for bar in self.bars if bar.quantity is not None]
        return sum(read, Decimal(0)) if read else None

    @property
    def bands(self) -> list[str]:
        names = sorted({band for bar in self.bars for band in bar.by_band})
        return [] if names == [ALL_HOURS] else names

    @property
    def rows(self) -> list[tuple[Bar, list[Decimal | None]]]:
        bands = self.bands
        return [(bar, [bar.by_band.get(band) for band in bands]) for bar in self.bars]

    @property
    def has_year_before(self) -> bool:
        return any(bar.year_before is not None for bar in self.bars)

    @property
    def has_capacity(self) -> bool:
        return self.by_day and any(bar.capacity for bar in self.bars)

    @property
    def overruns(self) -> list[Bar]:
        return [bar for bar in self.bars if self.by_day and bar.overruns]

    @property
    def chart(self) -> dict[str, Any]:
        """For static/js/period-chart.js."""
        bars = self.bars
        stacked = {band: [bar.by_band.get(band) for bar in bars] for band in self.bands}
        limits = {
            _("Daily capacity") if percent == 100 else wording.percent(Decimal(percent)): [
                bar.capacity and bar.capacity * percent / 100 for bar in bars
            ]
            for percent in (100, *OVERRUN_PERCENTS)
            if self.has_capacity
        }
        return {
            "unit": self.unit,
            "places": 0,
            "labels": [date_format(bar.days.start, "j M" if self.by_day else "M Y") for bar in bars],
            "bars": stacked or {_("Consumption"): [bar.quantity for bar in bars]},
            "compared": {_("A year before"): [bar.year_before for bar in bars]} if self.has_year_before else {},
            "limits": limits,
            "missing": [bar.quantity is None for bar in bars],
        }

    def csv(self) -> str:
        bars, unit = self.bars, self.unit
        columns = {
            _("First day"): [bar.days.start.isoformat() for bar in bars],
            _("Last day"): [bar.days.last_day.isoformat() for bar in bars],
            f"{_('Consumption')} ({unit})": _cells([bar.quantity for bar in bars]),
            **{f"{band} ({unit})": _cells([bar.by_band.get(band) for bar in bars]) for band in self.bands},
            f"{_('A year before')} ({unit})": _cells([bar.year_before for bar in bars]),
        }
        if self.has_capacity:
            columns[f"{_('Daily capacity')} ({unit})"] = _cells([bar.capacity for bar in bars])
        return csv_text(dict(columns))


def last_total_day(point: SupplyPoint, today: date) -> date:
    last: date | None = point.totals.filter(replaced_at=None).aggregate(last=Max("last_date"))["last"]
    return min(last or today, today)


def read_bars(point: SupplyPoint, selection: Selection, today: date) -> Bars:
    """A day or month that is still running is left out: its total is not late."""
    is_daily, contracts = point.meter == SupplyPoint.Meter.DAILY, contracts_of(point)
    by_day = is_daily and selection.span is not Span.YEAR
    month = Period.month_of(selection.day)
    period = month if by_day else twelve_months_to(month)
    end = today if is_daily else today.replace(day=1)
    bars, unread = [], []
    if ended := period & Period(date.min, end):
        metered = Metered(point, contracts, ended)
        bars = metered.days() if by_day else metered.months()
        unread = metered.unread(bars)
    span, step_months = (Span.MONTH, 1) if by_day else (Span.YEAR, 12)
    links = {"download": selection.query(span=span)}
    if is_daily:
        links |= {"days": selection.query(span=Span.MONTH), "months": selection.query(span=Span.YEAR)}
    if contracts and contracts[0].start_date < period.start:
        links["previous"] = selection.query(span=span, day=period.start - DAY)
    if contracts and period.end < min(contracts[-1].period.end, end):
        links["next"] = selection.query(span=span, day=add_months(period.end, step_months - 1))
    return Bars(period, by_day, point.unit, bars, unread, links)


def _cells(quantities: Sequence[Decimal | None]) -> list[str]:
    mark = get_format("DECIMAL_SEPARATOR")
    return ["" if quantity is None else f"{quantity:f}".replace(".", mark) for quantity in quantities]
