"""The sheet of hours, which every other formula comes down to."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.documents.workbook.evidence import Evidence
from billing.documents.workbook.sheet import COUNT, EXACT, KWH, Cell, Column, Formula, Sheet
from curves.rules.clock import Period
from curves.rules.deviations import Comparison

ENERGY, PLAN, DEVIATING, DEVIATION, EXCESS = "D", "G", "J", "K", "M"
BAND, PUN = "C", "N"
CURVE_COLUMNS = "G:M"


@dataclass(frozen=True)
class Hours:
    """One contract's rows."""

    sheet: Sheet
    first_row: int
    evidence: Evidence

    def sum(self, column: str, period: Period) -> str:
        return f"SUM({self._cells(column, period)})"

    def _cells(self, column: str, period: Period) -> str:
        where = self.evidence.series.period.hours_of(period)
        cells = f"{column}{self.first_row + where.start}:{column}{self.first_row + where.stop - 1}"
        return self.sheet.reference(cells)

    def cover(self, period: Period) -> bool:
        """Whether every hour of the period is here, with its readings."""
        series = self.evidence.series[period]
        return series.period == period and bool(series.present.all())

    def energy_mwh(self, period: Period) -> Formula:
        energy_wh = int(self.evidence.series[period].hourly_wh.sum())
        return Formula(f"ROUND({self.sum(ENERGY, period)},3)/1000", Fraction(energy_wh, 10**6))

    def band_mwh(self, period: Period, band: str) -> Formula:
        energy_wh = self.evidence.calendar.totals(period, self.evidence.series[period].hourly_wh)[band]
        text = f'SUMIF({self._cells(BAND, period)},"{band}",{self._cells(ENERGY, period)})'
        return Formula(f"ROUND({text},3)/1000", Fraction(energy_wh, 10**6))

    def mean_pun(self, period: Period, band: str) -> Formula | None:
        """Weighted by the band's consumption. None if it has none, or an hour has no price."""
        series, calendar = self.evidence.series, self.evidence.calendar
        prices = [price for price in (self.evidence.pun or [])[series.period.hours_of(period)] if price is not None]
        energy = self.band_mwh(period, band)
        if len(prices) != period.hour_count or not energy.value:
            return None
        drawn_wh = series[period].hourly_wh * (calendar.bands(period) == calendar.names.index(band))
        cost_eur = sum(wh * price for wh, price in zip(drawn_wh.tolist(), prices, strict=True)) / Fraction(10**6)
        bands, energies, puns = (self._cells(column, period) for column in (BAND, ENERGY, PUN))
        text = f'SUMPRODUCT(({bands}="{band}")*{energies}*{puns})/1000/({energy.text})'
        return Formula(text, cost_eur / Fraction(energy.value))

    def excess_mwh(self, period: Period) -> Formula:
        series, limits_wh = self.evidence.series, self.evidence.power_limits_wh or []
        where = series.period.hours_of(period)
        pairs = zip(series.hourly_wh[where].tolist(), limits_wh[where], strict=True)
        excess_wh = sum(energy_wh - limit_wh for energy_wh, limit_wh in pairs if energy_wh > limit_wh)
        return Formula(f"{self.sum(EXCESS, period)}/1000", Fraction(excess_wh) / 10**6)


def hour_columns(*, with_pun: bool) -> list[Column]:
    return [
        Column(_("Supply point"), width=18),
        Column(pgettext("of an interval", "Start"), width=24),
        Column(_("Band"), width=7),
        Column(_("Consumption (kWh)"), KWH),
        Column(_("Tested energy (kWh)"), KWH),
        Column(_("Quality"), width=11),
        Column(_("Plan (kWh)"), KWH),
        Column(_("Lower limit (kWh)"), KWH),
        Column(_("Upper limit (kWh)"), KWH),
        Column(_("Deviating hours"), COUNT),
        Column(_("Distance from the plan (kWh)"), KWH),
        Column(_("Power limit (kWh)"), KWH),
        Column(_("Energy above the limit (kWh)"), KWH),
        *([Column("PUN (€/MWh)", EXACT)] if with_pun else []),
    ]


def write_hours(sheet: Sheet, evidence: Evidence) -> Hours:
    """An hour with a gap has empty cells, never zeros."""
    hours, series, limits_wh = Hours(sheet, sheet.next_row, evidence), evidence.series, evidence.power_limits_wh
    bands = np.array(evidence.calendar.names)[evidence.calendar.bands(series.period)].tolist()
    qualities = np.select(
        [~series.hourly_complete, series.hourly_estimated], [_("missing"), _("estimated")], _("measured")
    ).tolist()
    tests = _tests(evidence.comparison, hours.first_row) if evidence.comparison else [[None] * 5] * len(bands)
    readings = zip(series.hourly_wh.tolist(), series.hourly_tested_wh.tolist(), series.hourly_complete, strict=True)
    for hour, (energy_wh, tested_wh, complete) in enumerate(readings):
        row, excess = sheet.next_row, list[Cell]([None, None])
        if limits_wh and complete:
            limit_kwh = float(limits_wh[hour] / 1000)
            excess = [limit_kwh, Formula(f"MAX(D{row}-L{row},0)", round(max(energy_wh / 1000 - limit_kwh, 0), 7))]
        sheet.append(
            evidence.point_code,
            series.period.hour_start(hour).isoformat(timespec="minutes"),
            bands[hour],
            *((energy_wh / 1000, tested_wh / 1000) if complete else (None, None)),
            qualities[hour],
            *tests[hour],
            *excess,
            evidence.pun[hour] if evidence.pun else None,
        )
    return hours


def _tests(hours: Comparison, first_row: int) -> list[list[Cell]]:
    plans_kwh = (np.column_stack([hours.plan_wh, hours.lowest_wh, hours.highest_wh]) / 1000).tolist()
    found = zip(plans_kwh, hours.deviating.tolist(), hours.deviation_wh.tolist(), hours.complete, strict=True)
    return [
        [
            *plan_kwh,
            Formula(f"IF(OR(E{row}<H{row},E{row}>I{row}),1,0)", int(deviating)) if complete else None,
            Formula(f"ABS(E{row}-G{row})", abs(deviation_wh) / 1000) if complete else None,
        ]
        for row, (plan_kwh, deviating, deviation_wh, complete) in enumerate(found, start=first_row)
    ]
