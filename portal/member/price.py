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

from billing.explanations.fuel_quotes import fuel_quotes
from billing.models import Charge
from billing.rules.charges import Unit
from billing.rules.money import rounded
from billing.wording import CHARGE_NAMES
from curves.models import SupplyPoint
from curves.rules.clock import local_date
from portal.http import Request
from portal.member.lines import ShownLine
from portal.requests.fixed_price import can_be_fixed
from portal.ui.access import point_view
from portal.ui.contracts import contracts_of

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
    codes = {contract.pk: "energy" if contract.plan.needs_readings else "fixed_fee" for contract in contracts_of(point)}
    charges = Charge.objects.filter(contract__point=point, contract__has_curves=False, code__in=["energy", "fixed_fee"])
    priced = [line for line in charges.order_by("-month", "pk") if line.code == codes[line.contract_id]]
    return [MonthPrice(month, list(lines)) for month, lines in groupby(priced, lambda line: line.month)]


@require_safe
@point_view
def price(request: Request, point: SupplyPoint) -> HttpResponse:
    history, today = price_history(point), local_date(request.arrived_at)
    context: dict[str, object] = {
        "point": point,
        "history": history,
        "can_be_fixed": any(can_be_fixed(contract, today) for contract in contracts_of(point)),
    }
    if history:
        latest = history[0]
        charged = Charge.objects.filter(contract__point=point, month=latest.month).exclude(amount_cents=0)
        lines = sorted(charged.order_by("pk"), key=lambda line: list(CHARGE_NAMES).index(line.code))
        context |= {
            "latest": latest,
            "lines": [ShownLine(line, point) for line in lines],
            "quotes": fuel_quotes(latest.lines[0]),
            "chart": _chart(history),
        }
    return render(request, "member/price.html", context)


def _chart(history: list[MonthPrice]) -> dict[str, object]:
    latest = history[0]
    drawn = [each for each in reversed(history) if each.unit == latest.unit]
    return {
        "unit": f"€/{latest.unit}",
        "places": latest.places,
        "labels": [date_format(each.month, "M y") for each in drawn],
        "bars": {_("Price"): [each.price_eur for each in drawn]},
    }
