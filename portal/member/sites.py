"""What the list of points says of each, in the same few queries however many they are."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from django.db.models import Min

from billing.bonuses.standing import scoring_from
from billing.models import Contract
from billing.rules.bonuses import Scoring, Span
from curves.models import Curve, StandingInstruction, SupplyPoint
from curves.planning.batch import Batch
from curves.planning.batch_deadlines import BatchDeadlines
from curves.planning.deadlines import Deadline
from curves.planning.instructions import active_instructions
from curves.planning.plan import NoCurve
from curves.rules.clock import Period, local_date, monday_of
from curves.rules.in_force import Reach
from portal.member.home_summary import WeekStanding, nearest_contract
from portal.ui.contracts import curve_contracts_of, read_contracts


@dataclass(frozen=True)
class Site:
    point: SupplyPoint
    contract: Contract | None
    instruction: StandingInstruction | None
    deadline: Deadline | None
    own_curve: Curve | None
    """What someone planned for the deadline's very week."""
    standing: WeekStanding | None
    lacks_curve_on: date | None

    @property
    def open_days(self) -> Period | None:
        return Period.week_of(self.deadline.week) if self.deadline else None

    @property
    def closes_s(self) -> float:
        return self.deadline.closes_at.timestamp() if self.deadline else float("inf")

    @property
    def awaits_plan(self) -> bool:
        return self.deadline is not None and self.own_curve is None


def sites_of(points: Sequence[SupplyPoint], now: datetime) -> list[Site]:
    """The nearest deadline first."""
    read_contracts(points)
    today, deadlines = local_date(now), BatchDeadlines(points, now)
    instructions = {each.point_id: each for each in active_instructions().filter(point__in=points)}
    running = [contract for point in points for contract in curve_contracts_of(point) if today in contract.period]
    standings, lacks = _this_week(running, deadlines, today)
    sites = []
    for point in points:
        deadline, pk = deadlines.next_deadline(point), point.pk
        curve = deadlines.batch.own_curve(pk, deadline.week) if deadline else None
        contract = nearest_contract(point, today)
        sites.append(Site(point, contract, instructions.get(pk), deadline, curve, standings.get(pk), lacks.get(pk)))
    return sorted(sites, key=lambda site: (site.closes_s, not site.awaits_plan))


def _this_week(
    contracts: list[Contract], deadlines: BatchDeadlines, today: date
) -> tuple[dict[int, WeekStanding], dict[int, date]]:
    """By point: its standing, or else the first day on which it has no curve."""
    week, lacks = Period.through(monday_of(today), today), {}
    scorings: dict[Contract, Scoring] = {}
    for contract in contracts:
        by_week = deadlines.verdicts(contract.point, Period(contract.start_date, week.end))
        try:
            hours = deadlines.batch.compare_with_plan(contract, week)
        except NoCurve as lack:
            lacks[contract.point_id] = lack.day
        else:
            scorings[contract] = scoring_from(contract, contract.plan_terms, hours, by_week)

    needed = {contract: days for contract, scoring in scorings.items() if (days := scoring.carried_days)}
    needed |= {contract: Period(contract.start_date, week.end) for contract in _begun_without_curve(contracts)}
    if needed:
        span = Period(min(needed.values()).start, max(days.end for days in needed.values()))
        earlier = Batch([contract.point_id for contract in needed], span)
        for contract, days in needed.items():
            try:
                hours = earlier.compare_with_plan(contract, days)
            except NoCurve as lack:
                lacks[contract.point_id] = lack.day
            else:
                scorings[contract] = replace(scorings[contract], earlier=hours)
    return {
        contract.point_id: WeekStanding(next(each for each in scoring.results() if each.span == Span.WEEK))
        for contract, scoring in scorings.items()
        if contract.point_id not in lacks
    }, lacks


def _begun_without_curve(contracts: list[Contract]) -> list[Contract]:
    """Without one that holds until it is replaced, so that any of their days may lack one."""
    lasting = Curve.objects.filter(point__in=[each.point_id for each in contracts]).exclude(reach=Reach.ONE_WEEK)
    since = dict(lasting.order_by().values_list("point").annotate(Min("start_date")))
    return [contract for contract in contracts if since.get(contract.point_id, date.max) > contract.start_date]
