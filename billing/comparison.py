"""What a point's last twelve months would have cost on another plan. A simulation: it stores nothing."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from billing import wording
from billing.models import Blocker, Charge, Contract
from billing.plans import PLANS
from billing.plans.base import Facts, Plan
from billing.rules.charges import Blocked, Due, Missing
from billing.rules.terms import Terms
from billing.settlement.facts import facts_of
from curves.models import SupplyPoint
from curves.rules.clock import DAY, Period, add_months
from curves.rules.terms import Dated
from curves.rules.totals import Totals

_TAXES_AND_RATES = {"network", "dispatching", "capacity", "system", "reactive", "excise", "stamp_duty"}
_SERVICES = {"maintenance", "meter_check", "manual"}
NOT_COMPARED = _TAXES_AND_RATES | _SERVICES


@dataclass(frozen=True)
class ComparedMonth:
    month: date
    real_cents: int
    simulated_cents: int

    @property
    def difference_cents(self) -> int:
        return self.simulated_cents - self.real_cents


@dataclass(frozen=True)
class Comparison:
    months: list[ComparedMonth]
    left_out: dict[date, str]
    """The months that either side cannot price, each with its first cause."""
    real_plans: list[Plan[Any]]

    @property
    def real_cents(self) -> int:
        return sum(month.real_cents for month in self.months)

    @property
    def simulated_cents(self) -> int:
        return sum(month.simulated_cents for month in self.months)

    @property
    def difference_cents(self) -> int:
        return self.simulated_cents - self.real_cents


def other_plans(point: SupplyPoint, today: date) -> list[Plan[Any]]:
    """The electricity plans that suit the meter, but for the one that the point is on."""
    present = Contract.objects.filter(point=point, start_date__lte=today).values_list("plan_code", flat=True).last()
    return [
        plan
        for plan in PLANS.values()
        if plan.commodity == point.commodity == "electricity" and point.meter in plan.meters and plan.code != present
    ]


def compare(point: SupplyPoint, plan: Plan[Any], terms: Terms, through: date) -> Comparison:
    """Over the twelve months that have ended by `through`, as if each real contract had been signed on `plan`."""
    end = (through + DAY).replace(day=1)
    year = Period(add_months(end, -12), end)
    supplying = Contract.objects.filter(point=point, start_date__lt=year.end, last_date__gte=year.start)
    contracts = list(supplying.select_related("point").prefetch_related("terms"))
    charges = Charge.objects.filter(contract__in=contracts).exclude(code__in=NOT_COMPARED)
    real_cents: Counter[date] = Counter()
    settled = set()
    for contract_id, month, code, cents in charges.values_list("contract", "month", "code", "amount_cents"):
        real_cents[month] += cents
        if code == "energy":
            settled.add((contract_id, month))
    causes: defaultdict[date, list[str]] = defaultdict(list)
    for blocker in Blocker.objects.filter(contract__in=contracts).exclude(code__in=NOT_COMPARED):
        causes[blocker.month].append(str(blocker))

    simulated_cents: dict[date, int] = {}
    for contract in contracts:
        facts = _as_if_on(plan, terms, facts_of(contract, year.last_day))
        for days in (contract.period & year).months():
            month, lines = days.start.replace(day=1), list(_priced(plan, facts, days))
            cents = sum(line.amount_cents for line in lines if isinstance(line, Due))
            simulated_cents[month] = simulated_cents.get(month, 0) + cents
            causes[month] += (wording.missing(line.missing) for line in lines if isinstance(line, Blocked))
            if (contract.pk, month) not in settled:
                causes[month].append(_("The real contract has not been settled for this month yet."))
    return Comparison(
        [ComparedMonth(month, real_cents[month], due) for month, due in simulated_cents.items() if not causes[month]],
        {month: causes[month][0] for month in simulated_cents if causes[month]},
        list({contract.plan_code: contract.plan for contract in contracts}.values()),
    )


def _as_if_on(plan: Plan[Any], terms: Terms, real: Facts[Any]) -> Facts[Any]:
    takes_totals = plan.bills_on_account or not real.has_interval_meter
    return replace(
        real,
        terms=Dated(((real.supplied.start, terms),)),
        totals=real.totals if takes_totals else Totals(),
        rates=(),
        other_contracts={},
    )


def _priced(plan: Plan[Any], facts: Facts[Any], days: Period) -> Iterator[Due | Blocked]:
    if gaps := facts.gaps(days):
        yield Blocked(days.start.replace(day=1), Missing.readings(gaps))
    else:
        yield from plan.price_month(facts, days)
