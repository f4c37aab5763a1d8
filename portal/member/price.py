"""The price of a point without curves, month by month, as it was settled."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from billing.models import Charge
from billing.rules.charges import Unit
from billing.rules.money import rounded
from curves.models import SupplyPoint
from portal.http import Request
from portal.member.access import point_view
from portal.member.document import ShownLine

PLACES = {Unit.MWH.value: 2, Unit.SMC.value: 5, Unit.MONTH.value: 2}


@dataclass(frozen=True)
class MonthPrice:
    """That of the energy, weighted over its bands. A flat plan has only its fee."""

    month: date
    lines: list[Charge]

    @property
    def unit(self) -> str:
        return self.lines[0].get_unit_display()

    @property
    def is_fee(self) -> bool:
        return self.lines[0].code != "energy"

    @property
    def places(self) -> int:
        return PLACES.get(self.lines[0].unit, 2)

    @property
    def price_eur(self) -> Decimal:
        if quantity := sum(line.quantity for line in self.lines):
            return rounded(sum(line.quantity * line.price_eur for line in self.lines) / quantity, self.places)
        return rounded(sum((line.price_eur for line in self.lines), Decimal(0)) / len(self.lines), self.places)


def price_history(point: SupplyPoint) -> list[MonthPrice]:
    """The latest month first. A month whose energy could not be priced is left out."""
    charges = list(
        Charge.objects.filter(
            contract__point=point, contract__has_curves=False, code__in=["energy", "fixed_fee"]
        ).select_related("contract")
    )
    priced = [line for line in charges if line.code == ("energy" if line.contract.plan.needs_readings else "fixed_fee")]
    priced.sort(key=lambda line: line.month, reverse=True)
    return [MonthPrice(month, list(lines)) for month, lines in groupby(priced, lambda line: line.month)]


@require_safe
@point_view
def price(request: Request, point: SupplyPoint) -> HttpResponse:
    history = price_history(point)
    context: dict[str, object] = {"point": point, "history": history}
    if history:
        latest = history[0]
        lines = Charge.objects.filter(contract__point=point, month=latest.month).exclude(amount_cents=0)
        drawn = [each for each in reversed(history) if each.unit == latest.unit]
        context |= {
            "latest": latest,
            "lines": [
                ShownLine(line, point) for line in sorted(lines, key=lambda line: (line.code != "energy", line.pk))
            ],
            "chart": {
                "unit": f"€/{latest.unit}",
                "places": latest.places,
                "labels": [date_format(each.month, "M Y") for each in drawn],
                "bars": {_("Price"): [each.price_eur for each in drawn]},
            },
        }
    return render(request, "member/price.html", context)
