"""A point's deadlines: working them out, recording their outcome and extending them.

Readings know when they became available, so a deadline is worked out the same whether or not the schedule was
running at 16:00. Recording it only shields it from what is loaded or withdrawn later.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from datetime import date, datetime

from django.db import transaction
from django.db.models import F, Q
from django.utils.translation import gettext as _

from curves import wording
from curves.actions import Action, recorded_as
from curves.db.derived_rows import insert_rows, new_row
from curves.models import DeadlineExtension, DeadlineOutcome, Supply, SupplyPoint, User
from curves.models.waivers import waiver_reason
from curves.readings.series import read_series
from curves.refusals import Refusal
from curves.rules.clock import DAY, WEEK, Period, local_date, midnight, monday_of
from curves.rules.deadlines import Verdict, before_tests, in_time, judge, tested_week
from curves.rules.readings import Series


@dataclass(frozen=True)
class Deadline:
    week: date
    verdict: Verdict
    extension: DeadlineExtension | None
    asked_at: datetime

    @property
    def closes_at(self) -> datetime:
        return max(self.verdict.closes_at, self.extension.until_at) if self.extension else self.verdict.closes_at

    @property
    def is_open(self) -> bool:
        return in_time(self.asked_at, self.closes_at)


@dataclass(frozen=True)
class AtHand:
    """What a caller has read since it fetched the point, so that it need not be read again."""

    supplies: Sequence[Supply]
    """All the point's, in order."""
    series: Series | None = None
    judged: dict[tuple[date, Verdict, datetime], Verdict] = field(default_factory=dict)
    """What has become of each week's verdict by a moment, on these readings."""


def verdicts(point: SupplyPoint, period: Period, now: datetime, at_hand: AtHand | None = None) -> dict[date, Verdict]:
    """By Monday, for each week of the period that is supplied on a plan with curves."""
    return verdicts_given(point, period, now, at_hand or _read_afresh(point), _recorded(point, period))


def deadlines(point: SupplyPoint, period: Period, now: datetime) -> list[Deadline]:
    extensions = DeadlineExtension.objects.filter(point=point, week__gte=monday_of(period.start), week__lt=period.end)
    longest = {extension.week: extension for extension in extensions.order_by("until_at")}
    return [Deadline(week, found, longest.get(week), now) for week, found in verdicts(point, period, now).items()]


def deadline_of(point: SupplyPoint, week: date, now: datetime) -> Deadline | None:
    """None if no day of the week is supplied on a plan with curves."""
    return next(iter(deadlines(point, Period.week_of(week), now)), None)


def next_deadline(point: SupplyPoint, now: datetime) -> Deadline | None:
    """That of the first week that can still be changed."""
    coming = (deadline for weeks in coming_weeks(point, now) for deadline in deadlines(point, weeks, now))
    return next((deadline for deadline in coming if deadline.is_open), None)


def coming_weeks(point: SupplyPoint, now: datetime) -> list[Period]:
    """For each supply that has not ended, the weeks among which its first open one is."""
    today = local_date(now)
    running = (supply for supply in point.supplies.all() if supply.has_curves and supply.last_date >= today)
    firsts = (monday_of(max(today, supply.start_date)) for supply in running)
    return [Period(first, first + 3 * WEEK) for first in firsts]


def is_heading_for_late_deadline(point: SupplyPoint, deadline: Deadline) -> bool:
    """Whether the deadline will move unless more readings arrive before it."""
    tested, now = tested_week(deadline.week), deadline.asked_at
    if deadline.verdict.reliable_at_regular is not None or local_date(now) < tested.end:
        return False
    return read_series(point, tested).reliable_hours(now) < deadline.verdict.required_hours


def points_awaiting_outcome(now: datetime) -> list[SupplyPoint]:
    """Those whose test for next week is due and unrecorded. Settling records any earlier week that was missed."""
    week = Period.week_of(local_date(now) + WEEK)
    recorded = DeadlineOutcome.objects.filter(week=week.start)
    second_test_due = Q(reliable_at_regular__lt=F("required_hours"), reliable_at_late=None, late_at__lt=now)
    supplies = (
        Supply.objects.filter(has_curves=True, start_date__lt=week.end, last_date__gte=week.start)
        .exclude(point__in=recorded.exclude(second_test_due).values("point"))
        .select_related("point")
        .prefetch_related("terms")
    )
    return [
        supply.point
        for supply in supplies
        if not in_time(now, before_tests(week.start, supply.curve_terms.on(week.start), date.min).regular_at)
    ]


@transaction.atomic
def record_outcomes(point: SupplyPoint, now: datetime, at_hand: AtHand | None = None) -> None:
    """Record each test whose moment has passed, however long ago."""
    point.lock()
    if at_hand is None or not SupplyPoint.objects.filter(pk=point.pk, revision=point.revision).exists():
        at_hand = _read_afresh(point)
    if (first := next((supply for supply in at_hand.supplies if supply.has_curves), None)) is None:
        return
    so_far = Period(first.start_date, monday_of(local_date(now)) + 2 * WEEK)
    recorded = _recorded(point, so_far)
    news = {
        week: verdict
        for week, verdict in verdicts_given(point, so_far, now, at_hand, recorded).items()
        if verdict.reliable_at_regular is not None and verdict != recorded.get(week)
    }
    for week in _awaiting_history(point, news, first, at_hand):
        del news[week]
    insert_rows([_outcome(point, week, news[week]) for week in news if week not in recorded])
    for week in news.keys() & recorded.keys():
        point.outcomes.filter(week=week).update(reliable_at_late=news[week].reliable_at_late)


def extend_deadline(
    point: SupplyPoint, week: date, until_at: datetime, *, reason: str, by: User, now: datetime
) -> DeadlineExtension:
    causes = [] if reason.strip() else [_("Give a reason. The member will see it.")]
    if (deadline := deadline_of(point, week, now)) is None or deadline.week != week:
        causes.append(_("Choose the Monday of a week in which this point is supplied with curves."))
    earliest = max(deadline.closes_at, now) if deadline else now
    if until_at <= earliest:
        causes.append(_("Choose a moment after %(moment)s.") % {"moment": wording.moment(earliest)})
    elif until_at > midnight(week):
        causes.append(_("A deadline cannot go past the start of its week. Enter the curve for the member instead."))
    if causes:
        raise Refusal(*causes)
    with recorded_as(Action.EXTEND_DEADLINE, reason):
        return point.extensions.create(
            week=week, until_at=until_at, reason=reason.strip(), granted_by=by, granted_at=now
        )


def _outcome(point: SupplyPoint, week: date, verdict: Verdict) -> DeadlineOutcome:
    tests = {name: value for name, value in vars(verdict).items() if name != "waiver_reason"}
    return new_row(DeadlineOutcome, point_id=point.pk, week=week, **tests)


def _read_afresh(point: SupplyPoint) -> AtHand:
    return AtHand(point.supplies_with_terms())


def _recorded(point: SupplyPoint, period: Period) -> dict[date, Verdict]:
    outcomes = DeadlineOutcome.objects.filter(point=point, week__gte=monday_of(period.start), week__lt=period.end)
    rows = outcomes.annotate(waiver_reason=waiver_reason()).values_list(
        "week", *(each.name for each in fields(Verdict))
    )
    return {week: Verdict(*values) for week, *values in rows}


def verdicts_given(
    point: SupplyPoint, period: Period, now: datetime, at_hand: AtHand, recorded: dict[date, Verdict]
) -> dict[date, Verdict]:
    found = _before_tests(at_hand.supplies, period) | recorded
    due = [week for week, verdict in found.items() if not verdict.final and not in_time(now, verdict.closes_at)]
    fresh = [week for week in due if (week, found[week], now) not in at_hand.judged]
    for week, series in zip(fresh, _readings_of(point, list(map(tested_week, fresh)), at_hand.series), strict=True):
        at_hand.judged[week, found[week], now] = judge(found[week], series, now)
    return found | {week: at_hand.judged[week, found[week], now] for week in due}


def _readings_of(point: SupplyPoint, weeks: list[Period], at_hand: Series | None) -> list[Series]:
    found = {week: at_hand[week] for week in weeks if at_hand and week & at_hand.period == week}
    if rest := [week for week in weeks if week not in found]:
        series = read_series(point, Period(min(rest).start, max(rest).end))
        found |= {week: series[week] for week in rest}
    return [found[week] for week in weeks]


def _before_tests(supplies: Sequence[Supply], period: Period) -> dict[date, Verdict]:
    found: dict[date, Verdict] = {}
    whole_weeks = Period(monday_of(period.start), monday_of(period.last_day) + WEEK)
    supplied_since = previous_day = date.min
    for supply in supplies:
        if supply.start_date != previous_day + DAY:
            supplied_since = supply.start_date
        previous_day = supply.last_date
        if supply.has_curves and (weeks := (supply.period & whole_weeks).weeks()):
            terms = supply.curve_terms
            for week in weeks:
                monday = monday_of(week.start)
                found.setdefault(monday, before_tests(monday, terms.on(week.start), supplied_since))
    return found


def _awaiting_history(point: SupplyPoint, news: dict[date, Verdict], supply: Supply, at_hand: AtHand) -> list[date]:
    """The failed tests from before the point was entered whose own week has no readings yet.

    Its history may still be on the way, and recording them now would exclude those weeks for good.
    """
    doubtful = [week for week, verdict in news.items() if verdict.moved and verdict.regular_at < supply.entered_at]
    own_weeks = _readings_of(point, [Period.week_of(week) for week in doubtful], at_hand.series)
    return [week for week, series in zip(doubtful, own_weeks, strict=True) if not series.present.any()]
