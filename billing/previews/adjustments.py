"""What a curve adjustment would do to the bonuses, by the scoring that settles them. Nothing is stored here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from billing.bonuses.standing import scoring_of, series_through
from billing.models import Contract
from billing.rules.bonuses import Result
from curves.models import SupplyPoint
from curves.planning.adjustments import check_adjustment, days_of
from curves.planning.plan import NoCurve, hourly_curve, lowered
from curves.rules.clock import local_date
from curves.rules.deviations import compare


@dataclass(frozen=True)
class Effect:
    before: Result
    after: Result

    @property
    def gain_cents(self) -> int:
        return self.after.earned_cents - self.before.earned_cents


def effects_of(point: SupplyPoint, lowered_wh: Mapping[int, int], now: datetime) -> Iterator[Effect]:
    """On each week, month and year that it touches; running ones as they stand. Raises `Refusal`."""
    check_adjustment(point, lowered_wh, now)
    days, today = days_of(lowered_wh), local_date(now)
    for contract in Contract.objects.filter(
        point=point, has_curves=True, start_date__lte=min(days.last_day, today), last_date__gte=days.start
    ):
        series = series_through(contract, today)
        try:
            before = scoring_of(contract, series, now)
        except NoCurve:
            # Its bonuses are blocked, with or without the adjustment.
            continue
        curve_wh = lowered(hourly_curve(point, series.period), series.period, lowered_wh)
        after = replace(before, hours=compare(series, curve_wh, contract.curve_terms))
        yield from (
            Effect(*pair) for pair in zip(before.results(), after.results(), strict=True) if pair[0].period & days
        )
