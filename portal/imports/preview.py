"""What importing a file would change. Nothing is stored here."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
from django.utils.translation import gettext as _

from billing.market.prices import by_quarter, period_of, read_prices
from curves import wording
from curves.files.contents import StatedPower
from curves.models import SupplyPoint
from curves.planning.plan import curve_supplies
from curves.readings.series import read_record, read_series
from curves.rules import plausibility
from curves.rules.clock import Mask, Period, first_quarter, quarter_start
from curves.rules.readings import Gap, Readings, Record, Series, Source, resolve
from curves.rules.scale import Scale, compare
from curves.rules.totals import Total
from curves.rules.units import to_wh
from portal.imports.interpret import Interpretation
from portal.imports.stated import Statements, totals_from_registers

HISTORY = timedelta(weeks=8)
YEAR = timedelta(weeks=52)


@dataclass(frozen=True)
class PointPreview:
    point: SupplyPoint
    period: Period
    total_wh: int
    daily_wh: dict[date, int | None]
    """None for a day of which the file says nothing."""
    gaps: list[Gap]
    new_count: int
    """In quarter-hours, like the other counts."""
    replaced_count: int
    replaced_days: Period | None
    before_wh: int
    after_wh: int
    """The energy of the replaced quarter-hours, as it is and as it would be."""
    outranked_count: int
    """Values that would only go on record, because the distributor's stand."""
    flags: list[str]
    scale: Scale | None = None
    """Beside the point's history, if it has one."""
    first_changed: date | None = None


@dataclass(frozen=True)
class StatedPreview:
    point: SupplyPoint
    register_count: int
    totals: list[Total]
    """Those that are new or changed."""
    maxima: list[StatedPower]


@dataclass(frozen=True)
class PricePreview:
    period: Period
    mean_eur_mwh: Decimal
    daily_eur_mwh: dict[date, Decimal | None]
    missing_count: int
    new_count: int
    replaced_count: int
    first_changed: date | None = None


@dataclass(frozen=True)
class Preview:
    source: Source
    points: list[PointPreview]
    prices: PricePreview | None
    warnings: list[str]
    stated: list[StatedPreview] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    """With the points whose data will wait."""

    @property
    def doubts(self) -> list[str]:
        """What a person must confirm before the file is imported."""
        text = _("%(code)s has %(new)s a day in this file, against %(usual)s in its history. Check the unit.")
        return [
            text
            % {"code": each.point.code, "new": wording.kwh(scale.daily_wh), "usual": wording.kwh(scale.usual_daily_wh)}
            for each in self.points
            if (scale := each.scale) and scale.is_doubtful
        ]

    @property
    def flags(self) -> list[str]:
        return [flag for point in self.points for flag in point.flags]


def preview(meaning: Interpretation) -> Preview:
    points = [_of_point(point, readings, meaning.source) for point, readings in meaning.readings.items()]
    prices = by_quarter(meaning.contents.prices)
    return Preview(
        meaning.source,
        points,
        _of_prices(prices) if prices else None,
        meaning.contents.warnings,
        [_of_stated(point, stated) for point, stated in meaning.stated.items()],
        [*map(str, meaning.waiting), *meaning.passed_over],
    )


def _of_stated(point: SupplyPoint, stated: Statements) -> StatedPreview:
    totals = totals_from_registers(point, stated.registers) - totals_from_registers(point)
    return StatedPreview(point, len(stated.registers), sorted(totals), [each for each in stated.maxima if each.kw])


def _beside_history(point: SupplyPoint, new: Series) -> Scale | None:
    start, end = new.period.start, new.period.end
    before, year_earlier = Period(start - HISTORY, start), Period(start - YEAR, min(end - YEAR, start))
    return compare(new, read_series(point, before), read_series(point, year_earlier))


def _of_point(point: SupplyPoint, readings: Readings, source: Source) -> PointPreview:
    period = readings.period
    known = read_record(point, period)
    brought = Record.unstored(readings, source)
    alone, before = resolve(brought, period), resolve(known, period)
    after = resolve(Record.joined([known, brought]), period)
    replaced = before.present & ((before.energy_wh != after.energy_wh) | ~after.present)
    days = {day: period.quarters_of(Period.day_of(day)) for day in period.days()}
    changed = (first_quarter(period.start) + np.flatnonzero(replaced)).tolist()
    # A distributor's file may change reactive energy alone, which is billed too.
    touched = alone.present if source == Source.DISTRIBUTOR else after.present & ~before.present
    return PointPreview(
        point=point,
        period=period,
        total_wh=int(alone.energy_wh.sum()),
        daily_wh={day: int(alone.energy_wh[at].sum()) if alone.source[at].any() else None for day, at in days.items()},
        gaps=readings.gaps(),
        new_count=int((after.present & ~before.present).sum()),
        replaced_count=int(replaced.sum()),
        replaced_days=Period.around(changed[0], changed[-1]) if changed else None,
        before_wh=int(before.energy_wh[replaced].sum()),
        after_wh=int(after.energy_wh[replaced].sum()),
        outranked_count=int((alone.present & (after.source > source)).sum()),
        flags=_flags(point, readings.without_cancelled(), period),
        scale=_beside_history(point, alone),
        first_changed=_first_day((first_quarter(period.start) + np.flatnonzero(replaced | touched)).tolist()),
    )


def _first_day(quarters: list[int]) -> date | None:
    return quarter_start(min(quarters)).date() if quarters else None


def _flags(point: SupplyPoint, readings: Readings, period: Period) -> list[str]:
    max_power_wh = np.zeros(period.hour_count * 4, np.int64)
    for supply in curve_supplies(point):
        for part, terms in supply.curve_terms.over(supply.period & period):
            max_power_wh[period.quarters_of(part)] = to_wh(terms.max_power_kw)
    findings: list[tuple[Mask, str]] = [
        (
            plausibility.far_above(readings, max_power_wh[readings.quarter - first_quarter(period.start)]),
            _("%(code)s is far above its maximum power on %(moment)s (quarter-hours: %(count)s). Check the unit."),
        ),
        (
            plausibility.stuck(readings),
            _("%(code)s repeats one value from %(moment)s (quarter-hours: %(count)s). Its meter may be stuck."),
        ),
    ]
    return [
        text
        % {
            "code": point.code,
            "count": wording.number(int(found.sum())),
            "moment": wording.moment(quarter_start(int(readings.quarter[found][0]))),
        }
        for found, text in findings
        if found.any()
    ]


def _of_prices(prices: dict[int, Decimal]) -> PricePreview:
    period = period_of(prices)
    known = read_prices(period)

    def mean(days: Period) -> Decimal | None:
        given = [prices[at] for at in days.quarters() if at in prices]
        return sum(given, Decimal(0)) / len(given) if given else None

    return PricePreview(
        period=period,
        mean_eur_mwh=sum(prices.values(), Decimal(0)) / len(prices),
        daily_eur_mwh={day: mean(Period.day_of(day)) for day in period.days()},
        missing_count=period.hour_count * 4 - len(prices),
        new_count=len(prices.keys() - known.keys()),
        replaced_count=sum(known.get(at, price) != price for at, price in prices.items()),
        first_changed=_first_day([at for at, price in prices.items() if known.get(at) != price]),
    )
