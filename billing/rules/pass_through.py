"""A month's lines from the rate tables: regulated charges, reactive energy and excise."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from zlib import crc32

import numpy as np

from billing.rules.charges import Blocked, Due, Figures, Lack, Lacking, Missing, Unit
from billing.rules.money import rounded
from billing.rules.rates import VAT_CODES, Basis, DatedRate, Hours, Item, Step, by_item, for_class, stretches
from billing.rules.terms import Terms
from curves.rules.bands import BandCalendar
from curves.rules.clock import Mask, Period
from curves.rules.readings import NO_VALUE, Series

LOSSES = "losses"
REACTIVE_BANDS = ("F1", "F2")
FED_BAND = "F3"
# The unit of a line, and what turns the table's rate into its price.
PRICING: dict[Basis, tuple[Unit, Fraction]] = {
    Basis.POINT: (Unit.MONTH, Fraction(1, 12)),
    Basis.POWER: (Unit.KW_MONTH, Fraction(1, 12)),
    Basis.ENERGY: (Unit.MWH, Fraction(1000)),
    Basis.VOLUME: (Unit.SMC, Fraction(1)),
    Basis.VOLUME_YTD: (Unit.SMC, Fraction(1)),
    Basis.FLAT: (Unit.MONTH, Fraction(1)),
    Basis.REACTIVE: (Unit.MVARH, Fraction(1000)),
}


@dataclass(frozen=True)
class Usage:
    """A month, cut to the days supplied."""

    series: Series
    terms: Terms
    calendar: BandCalendar
    drawn: Callable[[Period], Fraction]
    """The kWh or Smc of days of the month. Raises `Lacking`."""
    drawn_earlier_in_year: Callable[[], Fraction]
    included: Collection[str] = ()
    """What the plan's price already pays for."""
    has_interval_meter: bool = True
    read_peak_hours: Callable[[], Mapping[int, Sequence[int]]] = dict
    read_stated_maxima: Callable[[], Mapping[date, Decimal]] = dict

    def band_totals(self, days: Period, band: str) -> tuple[int, int]:
        """Active Wh and reactive varh. Raises `Lacking` unless all the band's reactive readings are in."""
        series = self.series[days]
        in_band = self._quarters_in(days, band)
        if unread := int((series.reactive_varh[in_band] == NO_VALUE).sum()):
            raise Lacking(Missing(Lack.REACTIVE, {"band": band, "quarters": unread}))
        return int(series.energy_wh[in_band].sum()), int(series.reactive_varh[in_band].sum())

    def fed_varh(self, days: Period) -> tuple[int, int]:
        """Capacitive and inductive, in F3. Raises `Lacking` where a quarter-hour has no reactive reading at all.

        Files leave out a kind that the point did not feed in, so beside another reactive reading it counts as zero.
        """
        series, in_band = self.series[days], self._quarters_in(days, FED_BAND)
        kinds = np.array([series.capacitive_varh, series.fed_reactive_varh, series.reactive_varh])[:, in_band]
        if unread := int((kinds == NO_VALUE).all(axis=0).sum()):
            raise Lacking(Missing(Lack.REACTIVE, {"band": FED_BAND, "quarters": unread}))
        capacitive, inductive, _drawn = np.where(kinds == NO_VALUE, 0, kinds).sum(axis=1).tolist()
        return capacitive, inductive

    def drawn_in(self, days: Period, hours: str) -> tuple[int, int]:
        """The Wh of the peak hours or of the others, and how many such hours there are. Raises `Lacking`."""
        if not self.has_interval_meter:
            raise Lacking(Missing(Lack.HOURLY_METER))
        if (listed := self.read_peak_hours().get(days.start.year)) is None:
            raise Lacking(Missing(Lack.PEAK_HOURS, {"year": days.start.year}))
        if gaps := self.series.gaps():
            raise Lacking(Missing.readings(gaps))
        counted = np.isin(days.quarters()[::4], listed, invert=hours == Hours.OTHER)
        return int(self.series[days].hourly_wh[counted].sum()), int(counted.sum())

    def less_exempt_share(self) -> "Usage":
        """What excise goes by."""
        taxed = 1 - Fraction(self.terms.excise_exempt_percent) / 100
        return replace(
            self,
            drawn=lambda days: self.drawn(days) * taxed,
            drawn_earlier_in_year=lambda: self.drawn_earlier_in_year() * taxed,
        )

    def _quarters_in(self, days: Period, band: str) -> Mask:
        return np.repeat(self.calendar.bands(days) == self.calendar.names.index(band), 4)

    @property
    def stated_maximum_kw(self) -> Decimal | None:
        return self.read_stated_maxima().get(self.series.period.last_month)

    @property
    def power_w(self) -> int:
        if self.terms.billed_power_kw is not None:
            return int(self.terms.billed_power_kw * 1000)
        if stated_kw := self.stated_maximum_kw:
            return round(stated_kw * 1000)
        if not self.series.present.all():
            raise Lacking(Missing(Lack.POWER))
        return 4 * int(self.series.energy_wh.max())


def tables_at(rates: Iterable[DatedRate], voltage: str | None, rate_class: str = "") -> dict[Item, list[DatedRate]]:
    tables = by_item(rate for rate in rates if not voltage or rate.voltage in ("", voltage))
    return {item: own for item, table in tables.items() if (own := for_class(table, rate_class))}


def pass_through(tables: Mapping[Item, list[DatedRate]], usage: Usage) -> Iterator[Due | Blocked]:
    """From the tables at the month's voltage."""
    never_billed = {*VAT_CODES, *usage.included, *(["excise"] if usage.terms.excise_exempt else [])}
    taxed = usage.less_exempt_share() if usage.terms.excise_exempt_percent else usage
    for item, table in tables.items():
        if item.code not in never_billed:
            for band in _bands_of(item, usage):
                yield from _item_lines(item, table, band, taxed if item.code == "excise" else usage)


def _bands_of(item: Item, usage: Usage) -> tuple[str, ...]:
    """It has a line for each."""
    if item.basis != Basis.REACTIVE:
        return ("",)
    if not usage.has_interval_meter:
        return ()
    return (FED_BAND,) if item.code == "reactive_fed" else REACTIVE_BANDS


def _item_lines(item: Item, table: list[DatedRate], band: str, usage: Usage) -> list[Due] | list[Blocked]:
    month = usage.series.period
    parts = stretches(table, month)
    try:
        if item.months != Step() and not _is_within(usage.drawn(month), item.months):
            return []
        if not usage.terms.voltage and any(rate.voltage for rate in table if rate.start_date < month.end):
            raise Lacking(Missing(Lack.VOLTAGE))
        return [line for days, rate in parts for line in _line(rate, days, band, usage)]
    except Lacking as lacking:
        return [Blocked(month.last_month, lacking.missing, item.code, _part(item, band, days)) for days, _ in parts]


def _line(rate: DatedRate, days: Period, band: str, usage: Usage) -> Iterator[Due]:
    item, is_estimate = rate.item, rate.has_run_out(days.start)
    if is_estimate and not rate.serves_as_estimate:
        raise Lacking(Missing(Lack.RATE, {"item": item.name, "code": item.code, "day": days.start.isoformat()}))
    if not rate.value:
        return
    quantity, measured = _quantity(rate, days, band, usage)
    limits = {**item.step._asdict(), **{f"month_{edge}": kwh for edge, kwh in item.months._asdict().items()}}
    figures = {
        "label": item.name,
        "basis": item.basis.value,
        "rate": f"{rate.value:f}",
        "is_estimate": int(is_estimate),
        "is_split": int(days != usage.series.period),
        **{name: f"{limit:f}" for name, limit in limits.items() if limit is not None},
        **measured,
    }
    if rate.rate_class:
        figures["class"] = rate.rate_class
    if item.code == "excise" and usage.terms.excise_exempt_percent:
        figures["exempt_percent"] = f"{usage.terms.excise_exempt_percent.normalize():f}"
    unit, scale = PRICING[item.basis]
    yield Due(item.code, days, quantity, unit, Fraction(rate.value) * scale, _part(item, band, days), figures)


def _quantity(rate: DatedRate, days: Period, band: str, usage: Usage) -> tuple[Fraction, Figures]:
    """Steps and tiers go by the whole month. A split month shares the result by what was drawn in each part."""
    month = usage.series.period
    days_in_month = Period.month_of(month.start).day_count
    share = Fraction(days.day_count, days_in_month)
    day_counts = {"days": days.day_count, "days_in_month": days_in_month}
    match rate.item.basis:
        case Basis.POINT:
            return share, day_counts
        case Basis.POWER:
            is_peak = usage.terms.billed_power_kw is None
            power = {"power_w": usage.power_w, "is_peak": int(is_peak)}
            stated = {"is_stated": 1} if is_peak and usage.stated_maximum_kw else {}
            return share * usage.power_w / 1000, power | stated | day_counts
        case Basis.FLAT:
            chosen_by = {} if rate.item.months == Step() else {"month_wh": round(usage.drawn(month) * 1000)}
            return Fraction(days.day_count, month.day_count), chosen_by
        case Basis.VOLUME | Basis.VOLUME_YTD:
            return _volume(rate.item, days, usage)
        case Basis.REACTIVE if rate.item.code == "reactive_fed":
            capacitive, inductive = usage.fed_varh(days)
            return Fraction(capacitive + inductive, 10**6), {"capacitive_varh": capacitive, "inductive_varh": inductive}
        case Basis.REACTIVE:
            return _reactive(rate.item, days, band, usage)
        case _:
            return _energy(rate, days, usage)


def _energy(rate: DatedRate, days: Period, usage: Usage) -> tuple[Fraction, Figures]:
    month_wh, part_wh = usage.drawn(usage.series.period) * 1000, usage.drawn(days) * 1000
    of_hours: Figures = {}
    if hours := rate.item.hours:
        hours_wh, hour_count = usage.drawn_in(days, hours)
        part_wh, of_hours = Fraction(hours_wh), {"hours": hours, "hour_count": hour_count}
    losses_percent = Decimal(0) if LOSSES in usage.included else rate.losses_percent
    billed_wh = _slice(month_wh, rate.item.step, 1000)
    if part_wh != month_wh:
        billed_wh = billed_wh * part_wh / (month_wh or 1)
    if losses_percent:
        billed_wh *= 1 + Fraction(losses_percent) / 100
    figures: Figures = {"month_wh": round(month_wh), "part_wh": round(part_wh), "losses": f"{losses_percent:f}"}
    return billed_wh / 10**6, {**figures, **of_hours}


def _reactive(item: Item, days: Period, band: str, usage: Usage) -> tuple[Fraction, Figures]:
    active_wh, reactive_varh = usage.band_totals(usage.series.period, band)
    part_varh = usage.band_totals(days, band)[1]
    billed_varh = _slice(reactive_varh, item.step, Fraction(active_wh, 100)) * part_varh / (reactive_varh or 1)
    figures: Figures = {"band": band, "active_wh": active_wh, "reactive_varh": reactive_varh, "part_varh": part_varh}
    return billed_varh / 10**6, figures


def _volume(item: Item, days: Period, usage: Usage) -> tuple[Fraction, Figures]:
    volumes = {"month_smc": usage.drawn(usage.series.period), "part_smc": usage.drawn(days)}
    if item.basis == Basis.VOLUME_YTD and item.step != Step():
        volumes["earlier_smc"] = usage.drawn_earlier_in_year()
    earlier, month = volumes.get("earlier_smc", 0), volumes["month_smc"]
    in_step = _slice(earlier + month, item.step, 1) - _slice(earlier, item.step, 1)
    return in_step * volumes["part_smc"] / (month or 1), {name: f"{rounded(smc, 3):f}" for name, smc in volumes.items()}


def _slice(total: Fraction | int, step: Step, scale: Fraction | int) -> Fraction:
    """How much of a total lies within a step, whose limits count in units of `scale`."""
    top = total if step.up_to is None else min(total, Fraction(step.up_to) * scale)
    return Fraction(max(0, top - Fraction(step.above) * scale if step.above else top))


def _is_within(total: Fraction, step: Step) -> bool:
    return (step.above is None or total > Fraction(step.above)) and (
        step.up_to is None or total <= Fraction(step.up_to)
    )


def _part(item: Item, band: str, days: Period) -> str:
    """It leaves the rate out, so that a new rate corrects the line that it replaces. Lower steps sort first."""
    return f"{item.basis}:{band}:{int(item.step.above or 0):010}:{_digest(item):08x}:{days.start.day:02}"


@lru_cache(maxsize=256)
def _digest(item: Item) -> int:
    limits = [None if limit is None else str(Fraction(limit)) for limit in (*item.step, *item.months)]
    return crc32(f"{item.name}|{limits}{item.hours}".encode())
