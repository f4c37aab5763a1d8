"""What a point's last twelve months would have cost on another plan. A simulation: it stores nothing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from billing import wording
from billing.models import Blocker, Charge, Contract
from billing.plans import PLANS
from billing.plans.base import Plan
from billing.previews.comparison_prices import YearPrices
from billing.rules.charges import Blocked, Due, Missing
from billing.rules.facts import Facts
from billing.rules.terms import Terms
from billing.settlement.facts import facts_from
from curves.models import SupplyPoint
from curves.readings.series import read_series
from curves.rules.clock import DAY, Period, add_months
from curves.rules.terms import Dated
from curves.rules.totals import Totals

_TAXES_AND_RATES = {"network", "dispatching", "capacity", "system", "reactive", "reactive_fed", "excise", "stamp_duty"}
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


def other_plans(point: SupplyPoint, contracts: Sequence[Contract], today: date) -> list[Plan[Any]]:
    """The electricity plans that suit the meter, but for the one that the point is on."""
    present = next((contract.plan_code for contract in reversed(contracts) if contract.start_date <= today), None)
    return [
        plan
        for plan in PLANS.values()
        if plan.commodity == point.commodity == "electricity" and point.meter in plan.meters and plan.code != present
    ]


def compare(contracts: Sequence[Contract], plan: Plan[Any], terms: Terms, through: date) -> Comparison:
    """Over the twelve months that have ended by `through`, as if each of a point's contracts had been on `plan`."""
    end = (through + DAY).replace(day=1)
    year = Period(add_months(end, -12), end)
    supplying, prices = [contract for contract in contracts if contract.period & year], YearPrices(year)
    real_cents: Counter[date] = Counter()
    settled = set()
    causes: defaultdict[date, list[str]] = defaultdict(list)
    for contract in supplying:
        charges = Charge.objects.filter(contract=contract, month__gte=year.start).exclude(code__in=NOT_COMPARED)
        for month, code, cents in charges.values_list("month", "code", "amount_cents"):
            real_cents[month] += cents
            if code == "energy":
                settled.add((contract.pk, month))
        for blocker in Blocker.objects.filter(contract=contract).exclude(code__in=NOT_COMPARED):
            causes[blocker.month].append(wording.missing(blocker.missing))

    simulated_cents: dict[date, int] = {}
    for contract in supplying:
        series = read_series(contract.point, contract.period & year)
        facts = _as_if_on(plan, terms, facts_from(contract, series, []), prices)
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
        list({contract.plan_code: contract.plan for contract in supplying}.values()),
    )


def _as_if_on(plan: Plan[Any], terms: Terms, real: Facts[Any], prices: YearPrices) -> Facts[Any]:
    takes_totals = plan.bills_on_account or not real.has_interval_meter
    return replace(
        real,
        terms=Dated(((real.supplied.start, terms),)),
        totals=real.totals if takes_totals else Totals(),
        rates=(),
        read_prices=prices.over,
    )


def _priced(plan: Plan[Any], facts: Facts[Any], days: Period) -> Iterator[Due | Blocked]:
    if gaps := facts.gaps(days):
        yield Blocked(days.start.replace(day=1), Missing.readings(gaps))
    else:
        yield from plan.price_month(facts, days)
