"""What a year's issued documents billed in excise, and the consumption on which they billed none.

A correction's line holds the new quantity but only the difference in money. So each month's lines are replayed in the
order of issue, and a row is what changed on one day.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Min
from django.utils.translation import gettext as _

from billing.models import Contract, Document, Line
from billing.rules.charges import Unit
from billing.rules.money import to_euros
from billing.rules.rates import Basis
from billing.wording import charge_name
from curves import wording
from curves.models import SupplyPoint

EXCISE, SURCHARGE = "excise", "regional_surcharge"
CONSUMPTION = ("energy", "energy_excess")
TAXED_COMMODITIES = (SupplyPoint.Commodity.ELECTRICITY, SupplyPoint.Commodity.GAS)
ZERO, THOUSANDTH = Decimal(0), Decimal("0.001")


class Row(NamedTuple):
    issued: date
    month: date
    """The month supplied."""
    province: str
    """Empty if the point has no address."""
    step: str
    rate: Decimal | None
    unit: str
    quantity: Decimal
    excise: Decimal
    surcharge: Decimal
    point: str
    member: str
    documents: str


class _Step(NamedTuple):
    name: str
    rate: Decimal | None = None


@dataclass
class _Sum:
    quantity: Decimal = ZERO
    excise_cents: int = 0
    surcharge_cents: int = 0


class _Issued(NamedTuple):
    """As much of a document as is needed, since a year of them is held at once."""

    day: date
    number: str
    contract_id: int
    month: date
    member: str
    point: str
    province: str
    unit: str
    exempt_percent: Decimal


def rows(year: int) -> Iterator[Row]:
    """By date of issue, like the VAT register."""
    lines = Line.objects.exclude(document__sequence=None).filter(
        code__in=(EXCISE, SURCHARGE, *CONSUMPTION),
        document__contract__point__commodity__in=TAXED_COMMODITIES,
        document__year__lte=year,
    )
    if (first := lines.filter(document__year=year).aggregate(first=Min("month"))["first"]) is None:
        return
    lines = lines.filter(month__gte=first)
    found = Document.objects.filter(pk__in=lines.values("document")).select_related("contract__point")
    documents = {document.pk: _issued(document) for document in found.iterator()}
    terms_of = cache(lambda contract_id: Contract.objects.get(pk=contract_id).plan_terms)

    def exempt_percent(document: _Issued, month: date) -> Decimal:
        """A document keeps the terms of its own month only."""
        if document.month == month:
            return document.exempt_percent
        return _exempt_percent(terms_of(document.contract_id).on(month).model_dump())

    in_order = lines.order_by("document__contract", "month", "document__year", "document__sequence", "pk").iterator()
    for (_contract, month), own in groupby(in_order, lambda it: (documents[it.document_id].contract_id, it.month)):
        billed = _Billed()
        for day, same_day in groupby(own, lambda line: documents[line.document_id].day):
            added = list(same_day)
            last = documents[added[-1].document_id]
            changes = billed.add(added, last.unit, exempt_percent(last, month))
            numbers = ", ".join(dict.fromkeys(documents[line.document_id].number for line in added))
            for step, change in changes.items() if day.year == year else ():
                amounts = change.quantity, to_euros(change.excise_cents), to_euros(change.surcharge_cents)
                yield Row(day, month, last.province, *step, last.unit, *amounts, last.point, last.member, numbers)


class _Billed:
    """One month of one contract, as the documents so far have it."""

    def __init__(self) -> None:
        self.latest: dict[object, Line] = {}
        self.cents: defaultdict[object, int] = defaultdict(int)
        self.steps: defaultdict[_Step, _Sum] = defaultdict(_Sum)

    def add(self, lines: Iterable[Line], unit: str, exempt_percent: Decimal) -> dict[_Step, _Sum]:
        """What these lines change in each step. `exempt_percent` serves when no excise line states it."""
        for line in lines:
            self.latest.pop(line.key, None)  # So that they stay in the order of issue.
            self.latest[line.key] = line
            self.cents[line.key] += line.amount_cents
        before, self.steps = self.steps, self._by_step(unit, exempt_percent)
        changes = {step: _less(self.steps[step], before[step]) for step in [*before, *self.steps]}
        return {step: change for step, change in changes.items() if change != _Sum()}

    def _by_step(self, unit: str, exempt_percent: Decimal) -> defaultdict[_Step, _Sum]:
        steps: defaultdict[_Step, _Sum] = defaultdict(_Sum)
        standing = [line for line in self.latest.values() if line.quantity or self.cents[line.key]]
        for line in standing:
            if line.code == SURCHARGE:
                steps[_step(line, unit)].surcharge_cents += self.cents[line.key]
            elif line.code == EXCISE:
                step = steps[_step(line, unit)]
                step.excise_cents += self.cents[line.key]
                step.quantity += _quantity(line)
        taxed = sum(step.quantity for step in steps.values())
        drawn = sum((_quantity(line) for line in standing if line.code in CONSUMPTION), ZERO)
        excise = [line for line in standing if line.code == EXCISE]
        if excise:
            exempt_percent = Decimal(excise[-1].figures.get("exempt_percent", 0))
        # A flat amount states no quantity. It pays for what the other steps leave.
        flat = next((_step(line, unit) for line in excise if line.figures["basis"] == Basis.FLAT), None)
        exempt, rest = _untaxed(drawn, max(drawn - taxed, ZERO), exempt_percent, excise)
        steps[_Step(_("Exempt") if exempt_percent == 100 else _("Exempt share"))].quantity += exempt
        steps[flat or _Step(_("No excise billed"))].quantity += rest
        return steps


def _untaxed(drawn: Decimal, untaxed: Decimal, percent: Decimal, excise: Collection[Line]) -> tuple[Decimal, Decimal]:
    """What is exempt, and the rest."""
    exempt = min((drawn * percent / 100).quantize(THOUSANDTH), untaxed)
    # Less than a kWh is too little to move a line by a cent, so no correction has stated it.
    return (untaxed, ZERO) if exempt and excise and untaxed - exempt < 1 else (exempt, untaxed - exempt)


def _less(after: _Sum, before: _Sum) -> _Sum:
    return _Sum(
        after.quantity - before.quantity,
        after.excise_cents - before.excise_cents,
        after.surcharge_cents - before.surcharge_cents,
    )


def _quantity(line: Line) -> Decimal:
    """In kWh or Smc."""
    scales: dict[str, int] = {Unit.MWH: 1000, Unit.SMC: 1}
    return (line.quantity * scales.get(line.unit, 0)).quantize(THOUSANDTH)


def _step(line: Line, unit: str) -> _Step:
    figures, parts = line.figures, [charge_name(line.code)]
    if figures["basis"] == Basis.FLAT:
        parts.append(_("flat amount"))
    for edge, words in (("above", _("above %(limit)s")), ("up_to", _("up to %(limit)s"))):
        if edge in figures:
            parts.append(words % {"limit": f"{wording.number(Decimal(figures[edge]))} {unit}"})
    return _Step(", ".join(parts), Decimal(figures["rate"]))


def _issued(document: Document) -> _Issued:
    assert document.issued_date
    frozen, point = document.particulars, document.contract.point
    return _Issued(
        day=document.issued_date,
        number=document.number,
        contract_id=document.contract_id,
        month=document.month,
        member=frozen["member"]["name"],
        point=frozen["point"]["code"],
        # An address that the point was given later still places its earlier documents.
        province=frozen["point"].get("province") or point.province,
        unit=point.unit,
        exempt_percent=_exempt_percent(frozen["terms"]),
    )


def _exempt_percent(terms: dict[str, Any]) -> Decimal:
    return Decimal(100 if terms.get("excise_exempt") else terms.get("excise_exempt_percent", 0))
