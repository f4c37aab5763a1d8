"""What each line read, by kind of input, in a few bytes that can be compared with the next settlement's."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from zlib import crc32

from billing.models import Blocker, Charge
from billing.rules.causes import (
    BY_BAND,
    CLASS,
    EXEMPT,
    FROM_RATE_TABLES,
    INDEX_FIGURES,
    OWN_INDEX,
    POOLED,
    PRICING,
    PROVISIONAL,
    READ_BANDS,
    READ_CURVES,
    READ_INDICES,
    READ_NO_READINGS,
    Cause,
    Inputs,
)
from billing.rules.win_win import FUEL_COST_INDEX
from billing.settlement.dossier import Dossier
from curves.planning.plan import NoCurve
from curves.rules.bands import ARERA
from curves.rules.clock import Ints, Period

# They decide when and with what VAT an amount is billed, and never the amount.
_NOT_PRICING = {"vat_percent", "vat_follows", "payment_days", "invoice_months", "intent_protocol", "intent_date"}

# Only the lines from the rate tables read these, and note them by themselves.
_OF_RATE_LINES = {"rate_class", "excise_exempt_percent"}


class Fingerprints:
    """Stored ones are compared with a later release's, so a key never changes its meaning."""

    def __init__(self, dossier: Dossier, excluded_weeks: Collection[date] = ()) -> None:
        self.dossier, self.contract, self.excluded_weeks = dossier, dossier.contract, excluded_weeks
        self.facts, self.series = dossier.facts, dossier.facts.series
        self._by_period: dict[tuple[date, date, bool, bool], Inputs] = {}
        self._prices_by_period: dict[Period, str] = {}

    def of(self, charge: Charge) -> dict[str, str | int]:
        code, reads_curve = charge.code, charge.code in READ_CURVES
        shared = self._shared(charge.start_date, charge.last_date, code not in READ_NO_READINGS, reads_curve)
        inputs = {"cents": charge.amount_cents, "price": f"{charge.price_eur.normalize():f}", **shared}
        if code in FROM_RATE_TABLES:
            inputs |= self._of_rate_line(charge)
        elif code in POOLED:
            inputs["group"] = self.contract.point.member.group
        elif charge.start_date in self.excluded_weeks and code.endswith("_week"):
            inputs[Cause.EXCLUDED] = 1
        if (code in READ_BANDS or (charge.part and code in BY_BAND)) and (bands := self._bands(charge.period)):
            inputs[Cause.CALENDAR] = bands
        if charge.code == "reactive":
            inputs[Cause.READINGS] = f"{inputs[Cause.READINGS]} {self._reactive(charge.period)}"
        elif charge.code == "reactive_fed":
            inputs[Cause.READINGS] = self._fed(charge.period)
        if charge.code in READ_INDICES:
            inputs[Cause.INDEX] = _digest(text for month, text in self._indices if month & charge.period)
            inputs[OWN_INDEX] = _digest(f"{value} ".encode() for value in self._index_read(charge))
        if "carried_wh" in charge.figures and not charge.code.endswith("_year"):
            inputs[Cause.CARRY_OVER] = charge.figures["carried_wh"]
        return inputs

    def _of_rate_line(self, charge: Charge) -> Inputs:
        terms, figures = self.facts.terms.on(charge.start_date), charge.figures
        power_kw = terms.billed_power_kw if "power_w" in figures else None
        inputs = {PRICING: f"{terms.voltage} {power_kw and power_kw.normalize()} {terms.rate_class}".rstrip()}
        noted = {"earlier": "earlier_smc", CLASS: "class", EXEMPT: "exempt_percent"}
        inputs |= {key: figures[name] for key, name in noted.items() if name in figures}
        if "is_stated" in figures:
            inputs[Cause.MAXIMUM] = figures["power_w"]
        if "hours" in figures:
            listed, quarters = self.facts.read_peak_hours()[charge.month.year], charge.period.quarters()
            inputs[Cause.PEAK_HOURS] = _digest(f"{hour} ".encode() for hour in listed if hour in quarters)
        return inputs

    def of_month(self, month: date, cents: int, blockers: Iterable[Blocker]) -> Inputs:
        days = Period.month_of(month) & self.series.period
        terms = self.facts.terms.on(max(month, self.contract.start_date))
        percent = terms.excise_exempt_percent
        noted = {
            **(self._shared(days.start, days.last_day, True, False) if days else {}),
            "end": str(days.last_day) if days.last_day == self.contract.last_date else "",
            "voltage": terms.voltage or "",
            CLASS: terms.rate_class,
            EXEMPT: int(terms.excise_exempt) or (f"{percent.normalize():f}" if percent else ""),
            Cause.CALENDAR: self._bands(days),
            "blocked": "|".join(f"{each.code} {each.part}" for each in blockers if each.month == month),
        }
        return {"cents": cents, **{key: value for key, value in noted.items() if value}}

    def _shared(self, first_day: date, last_day: date, reads_readings: bool, reads_curve: bool) -> Inputs:
        read = first_day, last_day, reads_readings, reads_curve
        if read not in self._by_period:
            self._by_period[read] = self._of_period(*read)
        return self._by_period[read]

    def _of_period(self, first_day: date, last_day: date, reads_readings: bool, reads_curve: bool) -> Inputs:
        """What most lines of a period have in common."""
        period = Period.through(first_day, last_day)
        inputs: dict[str, str] = {Cause.DATES: f"{first_day} {last_day}", PRICING: self._terms(period)}
        hours = self.series.period.hours_of(period)
        if reads_readings:
            read = [self.series.hourly_wh, self.series.hourly_tested_wh] if reads_curve else [self.series.hourly_wh]
            inputs[Cause.READINGS] = self._totals_read(period) or _digest(values[hours].tobytes() for values in read)
        if reads_curve and self._curve_wh is not None:
            inputs[Cause.CURVE] = _digest([self._curve_wh[hours].tobytes()])
        return inputs

    def of_price(self, charge: Charge) -> dict[str, str | int]:
        figures = charge.figures
        inputs: dict[str, str | int] = {}
        if not figures.keys().isdisjoint(INDEX_FIGURES):
            inputs[Cause.INDEX] = " ".join(str(figures[name]) for name in INDEX_FIGURES if name in figures)
        if "pun" in figures:
            inputs[Cause.PRICES] = self._prices_of(charge.period)
        formula = figures.get("formula")
        if formula == "fixed":
            inputs[Cause.FIXED_PRICE] = 1
        elif formula == "pun_on_account" or ("pcs_month" in figures and figures["pcs_month"] != str(charge.month)):
            inputs[Cause.FINAL] = PROVISIONAL
        return inputs

    def _index_read(self, charge: Charge) -> Iterator[object]:
        """Month by month. The price guarantee reads one only through Win-Win."""
        values, last_terms = self.facts.indices.values, self.facts.terms.on(charge.last_date)
        for month in charge.period.months():
            first_day = month.start.replace(day=1)
            if charge.code == "win_win" or (charge.code == "price_cap" and last_terms.win_win):
                yield values.get((FUEL_COST_INDEX, first_day))
            elif charge.code == "winter_true_up":
                # Until a month's own calorific value is published, the latest serves.
                name = self.facts.terms.on(month.start).pcs_index
                yield values.get(
                    max((key for key in values if key[0] == name and key[1] <= first_day), default=(name, first_day))
                )

    def _prices_of(self, period: Period) -> str:
        if period not in self._prices_by_period:
            prices = (f"{self._prices.get(quarter, 0):.6f} ".encode() for quarter in period.quarters())
            self._prices_by_period[period] = _digest(prices)
        return self._prices_by_period[period]

    def _bands(self, period: Period) -> str:
        """Empty where they are the usual ones."""
        if self.facts.calendar is ARERA or not period:
            return ""
        bands = self.facts.calendar.bands(period).tobytes()
        return "" if bands == ARERA.bands(period).tobytes() else _digest([bands])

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
        """A change that moves no amount leaves it as it was."""
        start = max(period.start, self.contract.start_date)
        texts = (text for days, text in self._dated_terms if days.start < period.end and start < days.end)
        return _digest([text for text, _same in groupby(texts)])

    def _reactive(self, period: Period) -> str:
        return _digest([self.series[period].reactive_varh.tobytes()])

    def _fed(self, period: Period) -> str:
        series = self.series[period]
        return _digest([series.capacitive_varh.tobytes(), series.fed_reactive_varh.tobytes()])

    @cached_property
    def _dated_terms(self) -> list[tuple[Period, bytes]]:
        return [
            (days, terms.model_dump_json(exclude_defaults=True, exclude=_NOT_PRICING | _OF_RATE_LINES).encode())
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
