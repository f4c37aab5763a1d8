"""The verdicts and next deadlines of many points, in two queries."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import fields
from datetime import date, datetime

from curves.models import DeadlineExtension, DeadlineOutcome, SupplyPoint
from curves.models.waivers import waiver_reason
from curves.planning.batch import Batch
from curves.planning.deadlines import AtHand, Deadline, coming_weeks, verdicts_given
from curves.rules.clock import Period, local_date, monday_of
from curves.rules.deadlines import Verdict, tested_week


class BatchDeadlines:
    """The points come with their supplies and terms. Only an old test that was never recorded takes a further query."""

    def __init__(self, points: Collection[SupplyPoint], now: datetime) -> None:
        self.now, ids, running = now, [point.pk for point in points], Period.week_of(local_date(now))
        end = max((weeks.end for point in points for weeks in coming_weeks(point, now)), default=running.end)
        self.batch = Batch(ids, Period(tested_week(running.start).start, end), with_authors=True)
        self._recorded: defaultdict[int, dict[date, Verdict]] = defaultdict(dict)
        outcomes = DeadlineOutcome.objects.filter(point__in=ids).annotate(waiver_reason=waiver_reason())
        for point_id, week, *values in outcomes.values_list("point", "week", *(each.name for each in fields(Verdict))):
            self._recorded[point_id][week] = Verdict(*values)
        granted = DeadlineExtension.objects.filter(point__in=ids, week__gte=running.start).order_by("until_at")
        self._longest = {(extension.point_id, extension.week): extension for extension in granted}

    def verdicts(self, point: SupplyPoint, period: Period) -> dict[date, Verdict]:
        weeks = Period(monday_of(period.start), period.end)
        recorded = {week: verdict for week, verdict in self._recorded[point.pk].items() if week in weeks}
        at_hand = AtHand(point.supplies_with_terms(), self.batch.series(point.pk))
        return verdicts_given(point, period, self.now, at_hand, recorded)

    def next_deadline(self, point: SupplyPoint) -> Deadline | None:
        deadlines = (
            Deadline(week, verdict, self._longest.get((point.pk, week)), self.now)
            for weeks in coming_weeks(point, self.now)
            for week, verdict in self.verdicts(point, weeks).items()
        )
        return next((deadline for deadline in deadlines if deadline.is_open), None)
