"""Until when a week's curve can change, and whether the week counts for the weekly bonuses."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import lru_cache
from math import ceil

from curves.rules.clock import DAY, ROME, WEEK, Period
from curves.rules.readings import Series
from curves.rules.terms import CurveTerms


@dataclass(frozen=True)
class Verdict:
    """The two tests of the meter data of two weeks before. A count is None until, or unless, its test is made."""

    regular_at: datetime
    late_at: datetime
    required_hours: int
    """0 for a supply too new to be tested."""
    reliable_at_regular: int | None = None
    reliable_at_late: int | None = None
    waiver_reason: str = ""
    """Why staff let the week count although it failed both tests. Empty if they have not."""

    @property
    def moved(self) -> bool:
        return self.reliable_at_regular is not None and self.reliable_at_regular < self.required_hours

    @property
    def excluded(self) -> bool:
        has_failed = self.reliable_at_late is not None and self.reliable_at_late < self.required_hours
        return has_failed and not self.waiver_reason

    @property
    def final(self) -> bool:
        return (self.reliable_at_late if self.moved else self.reliable_at_regular) is not None

    @property
    def closes_at(self) -> datetime:
        return self.late_at if self.moved else self.regular_at


@lru_cache(maxsize=1024)
def tested_week(week: date) -> Period:
    """The last complete week at the time of the deadline."""
    return Period.week_of(week - 2 * WEEK)


def before_tests(week: date, terms: CurveTerms, supplied_since: date) -> Verdict:
    tested, previous = tested_week(week), week - WEEK
    return Verdict(
        regular_at=datetime.combine(previous + terms.deadline_weekday * DAY, terms.deadline_time, ROME),
        late_at=datetime.combine(previous + terms.late_deadline_weekday * DAY, terms.late_deadline_time, ROME),
        required_hours=0 if supplied_since > tested.start else ceil(tested.hour_count * terms.reliable_percent / 100),
    )


def judge(so_far: Verdict, tested: Series, now: datetime) -> Verdict:
    """Make each test whose moment has passed, on what was available then. A test already made stands."""
    regular, late = so_far.reliable_at_regular, so_far.reliable_at_late
    if regular is None and not in_time(now, so_far.regular_at):
        regular = tested.reliable_hours(so_far.regular_at)
    if regular is not None and regular < so_far.required_hours and late is None and not in_time(now, so_far.late_at):
        late = tested.reliable_hours(so_far.late_at)
    return replace(so_far, reliable_at_regular=regular, reliable_at_late=late)


def in_time(moment: datetime, closes_at: datetime) -> bool:
    """The deadline's own second is in time, all of it: a receipt stamped 16:00:00 is never late."""
    return moment.replace(microsecond=0) <= closes_at
