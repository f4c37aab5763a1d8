"""A month's ready drafts by member, with what deserves a second look. It takes the same few queries at any size."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from django.db.models import Exists, OuterRef, Q, Sum
from django.utils import timezone

from billing.closing.approval import State, drafts_of
from billing.documents.holds import Hold, holds
from billing.models import Closing, Document, Line
from curves.rules.clock import DAY, Period, add_months

UNUSUAL_PERCENT = 25
# A small customer may refuse to pay for consumption that is older.
TIME_BAR_MONTHS = 24


@dataclass(frozen=True)
class Draft:
    pk: int
    kind: str
    point_code: str
    total_cents: int
    is_approved: bool
    has_corrections: bool
    has_estimates: bool
    on_telemetry: bool
    change_percent: int | None
    """Of the point's net amount per day supplied, since the period before. Only where it is unusual."""
    may_be_time_barred: bool = False

    @property
    def is_unusual(self) -> bool:
        return self.change_percent is not None or self.has_corrections or self.has_estimates or self.on_telemetry

    @property
    def kind_name(self) -> str:
        return str(Document.Kind(self.kind).label)


@dataclass(frozen=True)
class MemberReview:
    pk: int
    code: str
    name: str
    drafts: list[Draft]
    """The unusual ones first."""
    state: str
    cause: str
    hold: Hold | None = None

    @property
    def total_cents(self) -> int:
        return sum(draft.total_cents for draft in self.drafts)

    @property
    def is_unusual(self) -> bool:
        return self.drafts[0].is_unusual or self.hold is not None

    @property
    def is_approved(self) -> bool:
        return all(draft.is_approved for draft in self.drafts)

    @property
    def stage(self) -> str:
        """A value of `State`, or `waiting` for a first approval, or `changed` since the last."""
        if self.state in (State.LEFT_OUT, State.FAILED):
            return self.state
        if self.is_approved:
            return State.QUEUED if self.state == State.QUEUED else State.APPROVED
        return "changed" if self.state in (State.APPROVED, State.QUEUED) else "waiting"


def review(month: date, today: date | None = None) -> list[MemberReview]:
    today = today or timezone.localdate()
    time_bar = add_months(today, -TIME_BAR_MONTHS)
    lines = Line.objects.filter(document=OuterRef("pk"))
    rows = list(
        drafts_of(month)
        .annotate(
            is_approved=Q(approval__isnull=False),
            has_corrections=Exists(lines.exclude(corrects=None)),
            may_be_time_barred=Exists(lines.exclude(corrects=None).filter(start_date__lt=time_bar)),
            has_estimates=Q(on_estimated_readings=True) | Exists(lines.filter(figures__is_estimate=1)),
        )
        .order_by("member__code", "contract__point__code", "-kind")
        .values_list(
            *("pk", "kind", "member", "member__code", "member__name", "contract__point", "contract__point__code"),
            *("start_date", "last_date", "net_cents", "vat_cents", "is_correction", "on_distributor_readings"),
            *("is_approved", "has_corrections", "has_estimates", "may_be_time_barred"),
            named=True,
        )
    )
    changes = _unusual_changes([row for row in rows if not row.is_correction])
    by_member = defaultdict(list)
    for row in rows:
        draft = Draft(
            pk=row.pk,
            kind=row.kind,
            point_code=row.contract__point__code,
            total_cents=row.net_cents + row.vat_cents,
            is_approved=row.is_approved,
            has_corrections=row.has_corrections,
            has_estimates=row.has_estimates,
            on_telemetry=not row.on_distributor_readings,
            change_percent=changes.pop(row.contract__point, None),
            may_be_time_barred=row.may_be_time_barred,
        )
        by_member[row.member, row.member__code, row.member__name].append(draft)
    closings = {pk: rest for pk, *rest in Closing.objects.filter(month=month).values_list("member", "state", "cause")}
    held = {hold.member.pk: hold for hold in holds(drafts_of(month), today)}
    reviews = []
    for (pk, code, name), own in by_member.items():
        state, cause = closings.get(pk, ["", ""])
        own.sort(key=lambda draft: not draft.is_unusual)
        reviews.append(MemberReview(pk, code, name, own, state, cause, held.get(pk)))
    return reviews


def _unusual_changes(rows: list[Any]) -> dict[int, int]:
    """By point. An invoice and its credit note count together, and per day, so that a short month is no surprise."""
    daily_cents: dict[int, Fraction] = {}
    periods: dict[int, set[Period]] = defaultdict(set)
    net_cents: Counter[int] = Counter()
    for row in rows:
        net_cents[row.contract__point] += row.net_cents
        periods[row.contract__point].add(Period.through(row.start_date, row.last_date))
    eves = {point: min(own).start - DAY for point, own in periods.items()}
    earlier = (
        Document.objects.filter(month__in={eve.replace(day=1) for eve in eves.values()}, is_correction=False)
        .values_list("contract__point", "start_date", "last_date")
        .annotate(cents=Sum("net_cents"))
    )
    for point, start, last, cents in earlier:
        if eves.get(point) == last:
            daily_cents[point] = Fraction(cents, (last + DAY - start).days)
    changes = {}
    for point, before in daily_cents.items():
        now = Fraction(net_cents[point], sum((period.end - period.start).days for period in periods[point]))
        if before and abs(percent := 100 * (now - before) / abs(before)) >= UNUSUAL_PERCENT:
            changes[point] = round(percent)
    return changes
