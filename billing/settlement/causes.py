"""Remembering what each line was worked out from, and naming the causes of each correction."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache, partial

from billing.models import Basis, Blocker, Charge, Contract, Line
from billing.models.settlements import Priced
from billing.rules.causes import BY_BAND, PROVISIONAL, Cause, Inputs, causes_of_change, causes_of_presence
from billing.rules.taxes import STAMP_DUTY
from billing.settlement.dossier import Dossier
from billing.settlement.fingerprints import Fingerprints
from billing.settlement.rows import Write
from curves.models import CurveAdjustment
from curves.rules.clock import local_date


def name_causes(
    dossier: Dossier,
    corrections: list[Line],
    charges: list[Charge],
    issued: list[Line],
    blockers: Collection[Blocker] = (),
    excluded_weeks: Collection[date] = (),
) -> list[Write]:
    """Call it at every settlement, with or without corrections: it also notes the inputs for the next one."""
    fingerprints = Fingerprints(dossier, excluded_weeks)
    # Losses take the price of their band's energy, and so whatever formed it.
    prices = {(each.month, each.part): fingerprints.of_price(each) for each in charges if each.code == "energy"}
    due: dict[str, Inputs] = {}
    due_by_month: defaultdict[date, int] = defaultdict(int)
    for charge in charges:
        price = prices.get((charge.month, charge.part)) if charge.code in BY_BAND else None
        due[_name(charge)] = fingerprints.of(charge) | (fingerprints.of_price(charge) if price is None else price)
        due_by_month[charge.month] += charge.amount_cents
    # A line that comes or goes has nothing of its own to compare, so each month is noted too.
    for month, cents in due_by_month.items():
        due[str(month)] = fingerprints.of_month(month, cents, blockers)
    billed_cents: Counter[str] = Counter()
    billed_by_month: defaultdict[date, int] = defaultdict(int)
    for line in issued:
        billed_cents[_name(line)] += line.amount_cents
        billed_by_month[line.month] += 0 if line.code == STAMP_DUTY else line.amount_cents
    billed_cents.update({str(month): cents for month, cents in billed_by_month.items()})
    billed, writes = _note_inputs(dossier.contract, due, billed_cents)

    evidence = _Evidence(dossier.contract, corrections, issued, billed_cents, billed, due)
    for line in corrections:
        line.causes = " ".join(evidence.causes_of(line))
    return writes


@dataclass
class _Evidence:
    contract: Contract
    corrections: list[Line]
    issued: list[Line]
    billed_cents: Counter[str]
    billed: dict[str, Inputs]
    due: dict[str, Inputs]

    def causes_of(self, line: Line) -> list[Cause]:
        if self._is_moved_by_the_end(line):
            return [Cause.DATES]
        name = _name(line)
        twins = (other for other in self.corrections if other is not line and _item(other) == _item(line))
        if (twin := next(twins, None)) is None:
            return self._of_amount(line, name if name in self.billed or self.billed_cents[name] else self._alias(line))
        # It is taken back under one VAT treatment, and billed under another.
        tax = Cause.VAT if twin.intent_protocol == line.intent_protocol else Cause.INTENT
        if name not in self.due or twin.amount_cents == -line.amount_cents:
            return [tax]
        return [tax, *self._of_amount(line, _name(twin), twin)]

    def _alias(self, line: Line) -> str:
        """A line that came to nothing may have been noted under another VAT treatment."""
        return next((name for name in self.billed if name.startswith(_item(line))), _name(line))

    def _of_amount(self, line: Line, billed_name: str, earlier: Line | None = None) -> list[Cause]:
        billed = self.billed.get(billed_name)
        due = self.due.get(_name(line)) or next((v for k, v in self.due.items() if k.startswith(_item(line))), None)
        if line.code in BY_BAND and line.month in self._trued_up:
            # One total on account gives way to a line for each band.
            return [Cause.FINAL]
        if billed is None and due is not None and self.billed_cents[billed_name]:
            # No noted inputs come to the amount billed, so the cause cannot be known.
            return []
        if billed is None or due is None:
            return self._of_presence(line, is_due=due is not None)
        if billed[Cause.DATES] != due[Cause.DATES]:
            # Other days have other readings and another curve, though nobody corrected those.
            last_day = str(billed[Cause.DATES]).split()[1]
            is_by_end = last_day > str(self.contract.last_date) or last_day == self._billed_end(line) != self._end
            return [Cause.DATES] if is_by_end else self._of_presence(line, is_due=True)
        has_same_quantity = (earlier or line).previous_quantity == line.quantity
        causes = causes_of_change(line.code, billed, due, has_same_quantity=has_same_quantity)
        return [Cause.PLAN if cause == Cause.CURVE and not self._was_adjusted(line) else cause for cause in causes]

    def _of_presence(self, line: Line, *, is_due: bool) -> list[Cause]:
        billed = self.billed.get(str(line.month))
        blocked = str(billed.get("blocked", "")).split("|") if billed else []
        if is_due and (f"{line.code} " in blocked or f"{line.code} {line.part}" in blocked):
            return [Cause.LATE]
        goes_by_volume = "month_above" in line.figures or "month_up_to" in line.figures
        due = self.due.get(str(line.month), {})
        return causes_of_presence(line.code, billed, due, is_due=is_due, goes_by_volume=goes_by_volume)

    def _is_moved_by_the_end(self, line: Line) -> bool:
        """Whether its days have left the contract or come back to it, or it follows the contract's last month."""
        if max(line.start_date, line.month) > self.contract.last_date or line.month in self._taken_back:
            return True
        if (end := self._billed_end(line)) and str(line.start_date) > end:
            return True
        return line.code == "manual" and any(
            (other.code, other.part) == (line.code, line.part) and other.month != line.month
            for other in self.corrections
        )

    @property
    def _end(self) -> str:
        return str(self.contract.last_date)

    def _billed_end(self, line: Line) -> str:
        """The contract's last day when the line's month was billed, if it lay in that month."""
        return str(self.billed.get(str(line.month), {}).get("end", ""))

    @cached_property
    def _taken_back(self) -> set[date]:
        """The months whose lines were all reversed because the contract had ended."""
        standing = {line.month for line in self.issued if line.code != STAMP_DUTY and self.billed_cents[_name(line)]}
        return {line.month for line in self.issued if line.causes == Cause.DATES} - standing

    @cached_property
    def _trued_up(self) -> set[date]:
        return {
            line.month
            for line in self.corrections
            if self.billed.get(_name(line), {}).get(Cause.FINAL) == PROVISIONAL
            and not any(name.startswith(_item(line)) for name in self.due)
        }

    def _was_adjusted(self, line: Line) -> bool:
        """Whether its days have had an adjustment since its month was last billed, and have lost none."""
        billed_date = self._issued_dates.get(line.month, date.min)
        since = [
            each
            for each in self._adjustments
            if each.start_date <= line.last_date
            and each.last_date >= line.start_date
            and local_date(each.withdrawn_at or each.accepted_at) >= billed_date
        ]
        return bool(since) and not any(each.withdrawn_at for each in since)

    @cached_property
    def _adjustments(self) -> list[CurveAdjustment]:
        return list(self.contract.point.adjustments.all())

    @cached_property
    def _issued_dates(self) -> dict[date, date]:
        lines = Line.objects.filter(document__contract=self.contract, document__issued_date__isnull=False)
        days = lines.order_by("document__issued_date").values_list("month", "document__issued_date").distinct()
        return {month: day for month, day in days if day}


def _note_inputs(
    contract: Contract, due: dict[str, Inputs], billed_cents: Counter[str]
) -> tuple[dict[str, Inputs], list[Write]]:
    """The inputs of what was billed, which are the latest that came to that very amount, and what stores today's."""
    found = Basis.objects.filter(pk=contract.pk).first()
    stored = found.inputs if found else {}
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


def _item(line: Priced) -> str:
    """How its name begins, whatever its VAT."""
    return f"{line.month} {line.code} {line.part} "


def _name(line: Priced) -> str:
    return _name_of(*line.key)


@lru_cache(maxsize=4096)
def _name_of(month: date, code: str, part: str, vat_percent: Decimal, intent_protocol: str) -> str:
    """Most contracts have the same lines."""
    return f"{month} {code} {part} {vat_percent.normalize():f} {intent_protocol}"
