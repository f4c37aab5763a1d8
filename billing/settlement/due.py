"""Everything that is due on one contract through a day."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from billing.models import Contract
from billing.rules.bonuses import BONUS_CODES, Result
from billing.rules.charges import Blocked, Due, Lack, Missing
from billing.rules.facts import Facts
from billing.settlement.dossier import Dossier
from billing.settlement.extras import maintenance_fees, manual_lines, meter_checks
from billing.settlement.rates import rate_charges
from curves.planning.plan import NoCurve
from curves.rules.clock import Period


def plan_charges(contract: Contract, facts: Facts[Any], months: list[Period]) -> Iterator[Due | Blocked]:
    for month in months:
        yield from contract.plan.price_month(facts, month)


# Each gives its lines for the months that have ended and have no gap.
SOURCES: list[Callable[[Contract, Facts[Any], list[Period]], Iterable[Due | Blocked]]] = [
    plan_charges,
    maintenance_fees,
    meter_checks,
    manual_lines,
    rate_charges,
]


def everything_due(dossier: Dossier) -> tuple[list[Result], list[Due | Blocked]]:
    contract, facts, through = dossier.contract, dossier.facts, dossier.through
    results, lines = bonus_charges(dossier) if contract.has_curves else ([], [])
    whole_months = []
    for month in (month for month in contract.period.months() if month.last_day <= through):
        if contract.plan.needs_readings and (gaps := facts.gaps(month)):
            lines.append(Blocked(month.last_month, Missing.readings(gaps)))
        else:
            whole_months.append(month)
    for source in SOURCES:
        lines += source(contract, facts, whole_months)
    return results, lines


def bonus_charges(dossier: Dossier) -> tuple[list[Result], list[Due | Blocked]]:
    """The periods that can be settled, and the lines of all that have ended."""
    series, through = dossier.facts.series, dossier.through
    try:
        results = dossier.scoring().results()
    except NoCurve as lack:
        missing = Missing(Lack.CURVE, {"day": lack.day.isoformat()})
        return [], [
            Blocked(month.last_month, missing, code) for month in series.period.months() for code in BONUS_CODES
        ]
    lines: list[Due | Blocked] = []
    for result in results:
        if result.is_settled(through):
            lines += result.charges()
        elif result.period.last_day <= through:
            missing = Missing(Lack.CARRY_OVER) if result.complete else Missing.readings(series[result.period].gaps())
            lines += (Blocked(due.month, missing, due.code, due.part) for due in result.charges())
    return [result for result in results if result.is_settled(through)], lines
