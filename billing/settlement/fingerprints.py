"""What each line read, by kind of input, in a few bytes that can be compared with the next settlement's."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cached_property
from zlib import crc32

from billing.models import Charge
from billing.rules.causes import (
    INDEX_FIGURES,
    PROVISIONAL,
    READ_CURVES,
    READ_INDICES,
    READ_NO_READINGS,
    Cause,
    Inputs,
)
from billing.settlement.dossier import Dossier
from curves.planning.plan import NoCurve
from curves.rules.clock import Ints, Period


class Fingerprints:
    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.contract = dossier, dossier.contract
        self.facts, self.series = dossier.facts, dossier.facts.series
        self._by_period: dict[tuple[date, date, bool, bool], Inputs] = {}

    def of(self, charge: Charge) -> Inputs:
        read = charge.start_date, charge.last_date, charge.code not in READ_NO_READINGS, charge.code in READ_CURVES
        if read not in self._by_period:
            self._by_period[read] = self._of_period(*read)
        inputs = {"cents": charge.amount_cents, "price": f"{charge.price_eur.normalize():f}", **self._by_period[read]}
        if charge.code == "reactive":
            inputs[Cause.READINGS] = f"{inputs[Cause.READINGS]} {self._reactive(charge.period)}"
        if charge.code in READ_INDICES:
            inputs[Cause.INDEX] = _digest(text for month, text in self._indices if month & charge.period)
        if "carried_wh" in charge.figures and not charge.code.endswith("_year"):
            inputs[Cause.CARRY_OVER] = charge.figures["carried_wh"]
        return inputs

    def _of_period(self, first_day: date, last_day: date, reads_readings: bool, reads_curve: bool) -> Inputs:
        """What most lines of a period have in common."""
        period = Period.through(first_day, last_day)
        inputs: dict[str, str] = {Cause.DATES: f"{first_day} {last_day}", Cause.TERMS: self._terms(period)}
        hours = self.series.period.hours_of(period)
        if reads_readings:
            read = [self.series.hourly_wh, self.series.hourly_tested_wh] if reads_curve else [self.series.hourly_wh]
            inputs[Cause.READINGS] = self._totals_read(period) or _digest(values[hours].tobytes() for values in read)
        if reads_curve and self._curve_wh is not None:
            inputs[Cause.CURVE] = _digest([self._curve_wh[hours].tobytes()])
        return inputs

    def of_price(self, charge: Charge) -> Inputs:
        figures = charge.figures
        inputs: dict[str, str | int] = {}
        if not figures.keys().isdisjoint(INDEX_FIGURES):
            inputs[Cause.INDEX] = " ".join(str(figures[name]) for name in INDEX_FIGURES if name in figures)
        if "pun" in figures:
            quarters = charge.period.quarters()
            inputs[Cause.PRICES] = _digest(f"{self._prices.get(quarter, 0):.6f} ".encode() for quarter in quarters)
        month = charge.month.isoformat()
        if figures.get("formula") == "pun_on_account" or figures.get("pcs_month", month) != month:
            inputs[Cause.FINAL] = PROVISIONAL
        return inputs

    def _totals_read(self, period: Period) -> str:
        """Empty where there are no totals, or hours take their place."""
        if self.contract.has_curves or self.series[period].present.all():
            return ""
        days = [self.facts.totals.by_band(Period.day_of(day)) for day in period.days()]
        return _digest([str(days).encode()]) if any(days) else ""

    @cached_property
    def _prices(self) -> Mapping[int, Decimal]:
        return self.facts.read_prices(self.series.period)

    def _terms(self, period: Period) -> str:
        supplied = Period(max(period.start, self.contract.start_date), period.end)
        return _digest([text for days, text in self._dated_terms if days & supplied])

    def _reactive(self, period: Period) -> str:
        return _digest([self.series[period].reactive_varh.tobytes()])

    @cached_property
    def _dated_terms(self) -> list[tuple[Period, bytes]]:
        return [
            (days, terms.model_dump_json(exclude_defaults=True).encode())
            for days, terms in self.contract.plan_terms.over(self.contract.period)
        ]

    @cached_property
    def _curve_wh(self) -> Ints | None:
        with suppress(NoCurve):
            return self.dossier.curve_wh
        return None

    @cached_property
    def _indices(self) -> list[tuple[Period, bytes]]:
        values = sorted(self.facts.indices.values.items())
        return [(Period.month_of(month), f"{name} {month} {value}".encode()) for (name, month), value in values]


def _digest(parts: Iterable[bytes]) -> str:
    """A checksum is enough: no amount depends on it, only the wording of a cause."""
    return f"{crc32(b''.join(parts)):08x}"
