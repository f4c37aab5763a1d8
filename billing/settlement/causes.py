"""Remembering what each line was worked out from, and naming the causes of each correction."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cached_property, partial
from zlib import crc32

from django.db.models import QuerySet

from billing.indices import read_indices
from billing.market import read_prices
from billing.models import Basis, Charge, Contract, Line
from billing.models.settlements import Priced
from billing.rules.causes import (
    INDEX_FIGURES,
    PROVISIONAL,
    READ_CURVES,
    READ_INDICES,
    READ_NO_READINGS,
    Cause,
    Inputs,
    causes_of_change,
)
from billing.settlement.dossier import Dossier
from billing.settlement.rows import Write
from curves.planning.plan import NoCurve
from curves.prepared import prepared
from curves.readings.totals import read_totals
from curves.rules.clock import Ints, Period
from curves.rules.totals import Totals


def name_causes(dossier: Dossier, corrections: list[Line], charges: list[Charge], issued: list[Line]) -> list[Write]:
    """Call it at every settlement, with or without corrections: it also notes the inputs for the next one."""
    contract, fingerprints = dossier.contract, _Fingerprints(dossier)
    # Losses take the price of their band's energy, and so whatever formed it.
    priced_as = {("losses", charge.month, charge.part): charge for charge in charges if charge.code == "energy"}
    due: dict[str, Inputs] = {
        _name(charge): {
            **fingerprints.of(charge),
            **fingerprints.of_price(priced_as.get((charge.code, charge.month, charge.part), charge)),
        }
        for charge in charges
    }
    billed_cents: Counter[str] = Counter()
    for line in issued:
        billed_cents[_name(line)] += line.amount_cents
    billed, writes = _note_inputs(contract, due, billed_cents)

    under_other_vat = Counter((line.month, line.code, line.part) for line in corrections)
    trued_up = {
        line.month
        for line in corrections
        if _name(line) not in due and billed.get(_name(line), {}).get(Cause.FINAL) == PROVISIONAL
    }
    for line in corrections:
        name = _name(line)
        if under_other_vat[line.month, line.code, line.part] > 1:
            causes = [Cause.TERMS]
        elif name not in due and line.last_date > contract.last_date:
            causes = [Cause.DATES]
        elif line.month in trued_up and line.code in ("energy", "losses"):
            # One total on account gives way to a line for each band.
            causes = [Cause.FINAL]
        elif name not in billed and billed_cents[name]:
            # It was issued before inputs were noted, so its cause cannot be known.
            causes = []
        elif name not in billed and any(_was_moved(line, other, due) for other in corrections):
            causes = [Cause.DATES if line.last_date == contract.last_date else Cause.RATE]
        else:
            causes = causes_of_change(line.code, billed.get(name), due.get(name))
        line.causes = " ".join(causes)
    return writes


def _note_inputs(
    contract: Contract, due: dict[str, Inputs], billed_cents: Counter[str]
) -> tuple[dict[str, Inputs], list[Write]]:
    """The inputs of what was billed, which are the latest that came to that very amount, and what stores today's."""
    found = _basis(contract.pk)
    stored = found[0].inputs if found else {}
    billed: dict[str, Inputs] = {}
    kept: dict[str, list[Inputs]] = {}
    for name in due.keys() | stored.keys():
        latest = [due[name]] if name in due else []
        agreeing = [inputs for inputs in latest + stored.get(name, []) if inputs["cents"] == billed_cents[name]]
        if agreeing:
            billed[name] = agreeing[0]
        if inputs := latest + [inputs for inputs in agreeing[:1] if inputs not in latest]:
            kept[name] = inputs
    basis = Basis(contract_id=contract.pk, inputs=kept)
    return billed, [] if kept == stored else [partial(basis.save, force_insert=not found)]


@prepared
def _basis(contract_id: int) -> QuerySet[Basis]:
    return Basis.objects.filter(pk=contract_id)


def _was_moved(line: Line, other: Line, due: dict[str, Inputs]) -> bool:
    """Whether the line takes the place of one for the same days that is no longer due."""
    same_item = other.code == line.code and other.start_date == line.start_date
    return same_item and other.last_date != line.last_date and _name(other) not in due


def _name(line: Priced) -> str:
    return f"{line.month} {line.code} {line.part} {line.vat_percent.normalize():f} {line.intent_protocol}"


def _digest(parts: Iterable[bytes]) -> str:
    """A checksum is enough: no amount depends on it, only the wording of a cause."""
    return f"{crc32(b''.join(parts)):08x}"


class _Fingerprints:
    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.contract, self.series = dossier, dossier.contract, dossier.facts.series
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
        days = [self._totals.by_band(Period.day_of(day)) for day in period.days()]
        return _digest([str(days).encode()]) if any(days) else ""

    @cached_property
    def _totals(self) -> Totals:
        return read_totals(self.contract.point, self.contract.period)

    @cached_property
    def _prices(self) -> dict[int, Decimal]:
        return read_prices(self.series.period)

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
        values = sorted(read_indices().values.items())
        return [(Period.month_of(month), f"{name} {month} {value}".encode()) for (name, month), value in values]
