"""A contract's scored periods, each with how final it is and what has been credited for it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from functools import cached_property
from html import escape

from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.bonuses.standing import Earnings, belongs_to, scoring_over
from billing.models import Contract, Line
from billing.rules.bonuses import Result, Span, Status
from billing.settlement.settle import last_ended_day
from curves import wording
from curves.readings.series import read_series
from curves.rules.clock import Period, local_date
from portal.ui.bonuses.ladders import Ladder, ladder, percent

SPAN_OF_CODE = {f"{kind}_{span}": span for kind in ("programming", "regularity") for span in Span}


class State(StrEnum):
    RUNNING = "running"
    PROVISIONAL = "provisional"
    """Ended, but waiting for readings."""
    SETTLED = "settled"


@dataclass(frozen=True)
class Entry:
    contract: Contract
    result: Result
    state: State
    credited_cents: dict[int, int]
    """By id, each line issued for its two bonuses, corrections included."""

    @cached_property
    def lines(self) -> list[Line]:
        if not self.credited_cents:
            return []
        lines = Line.objects.filter(pk__in=self.credited_cents)
        return list(lines.select_related("document").defer("document__particulars"))

    @cached_property
    def name(self) -> str:
        return period_name(self.result.period)

    @cached_property
    def url(self) -> str:
        return period_url(self.contract, self.result.span, self.result.period.start)

    @property
    def counts(self) -> bool:
        return self.result.status == Status.COUNTED

    @property
    def irregularity(self) -> str:
        return percent(self.result.regularity.measure)

    @property
    def ladders(self) -> list[Ladder]:
        return [ladder(self.result, bonus, settled=self.state == State.SETTLED) for bonus in self.result.bonuses]

    @property
    def billed_elsewhere(self) -> bool:
        return self.result.period.last_day <= (self.contract.billed_through or date.min)

    @cached_property
    def uncredited_cents(self) -> int:
        """What documents have yet to give, or to take back if negative."""
        if self.billed_elsewhere or self.state != State.SETTLED:
            return 0
        return self.result.earned_cents - sum(self.credited_cents.values())

    @property
    def badge(self) -> SafeString:
        text, classes = self._standing()
        return SafeString(f'<span class="{classes}">{escape(text)}</span>')

    def _standing(self) -> tuple[str, str]:
        """In a word or two, with the classes that colour them."""
        is_credited = bool(self.credited_cents)
        if self.result.status == Status.STARTUP:
            found = _("Start-up"), "badge"
        elif self.result.status == Status.EXCLUDED:
            found = _("Excluded"), "badge warning"
        elif self.state == State.RUNNING:
            found = pgettext("bonus", "Running"), "badge"
        elif self.state == State.PROVISIONAL:
            found = _("Provisional"), "badge warning"
        elif self.uncredited_cents and is_credited:
            found = pgettext("bonus", "To be corrected"), "badge warning"
        elif self.uncredited_cents:
            found = pgettext("bonus", "To be credited"), "badge"
        elif is_credited and self.result.earned_cents:
            found = pgettext("bonus", "Credited"), "badge good"
        else:
            found = pgettext("bonus", "Settled"), "badge"
        return found


@dataclass(frozen=True)
class Totals:
    earnings: Earnings
    uncredited_cents: int


class Sheet:
    """The periods that begin from `since`, scored on the hours through a day. Raises `NoCurve`."""

    def __init__(self, contract: Contract, through: date, now: datetime, *, since: date = date.min) -> None:
        self.contract, self.now = contract, now
        self.series = read_series(
            contract.point, contract.period & Period.through(since, min(through, local_date(now)))
        )
        self.scoring = scoring_over(contract, self.series, now)
        credited, ended = _credited_cents(contract), last_ended_day(now)
        self._entries: dict[Span, list[Entry]] = {span: [] for span in Span}
        for result in self.scoring.results():
            lines = credited[result.span, result.period.start.isoformat()]
            self._entries[result.span].append(Entry(contract, result, _state(result, ended), lines))

    def on(self, span: Span, day: date) -> Entry:
        return self.overlapping(span, Period.day_of(day))[0]

    def overlapping(self, span: Span, period: Period) -> list[Entry]:
        """Latest first."""
        return [entry for entry in reversed(self._entries[span]) if entry.result.period & period]

    def of_year(self, year: Period, span: Span) -> list[Entry]:
        """Latest first."""
        return [entry for entry in reversed(self._entries[span]) if belongs_to(entry.result, year)]

    def totals(self, entries: list[Entry]) -> Totals:
        earnings = Earnings([entry.result for entry in entries], last_ended_day(self.now))
        return Totals(earnings, sum(entry.uncredited_cents for entry in entries))


def periods_of(contract: Contract, span: Span) -> list[Period]:
    return {Span.WEEK: Period.weeks, Span.MONTH: Period.months, Span.YEAR: Period.years}[span](contract.period)


def period_name(period: Period) -> str:
    return capfirst(wording.month(period.start)) if period == Period.month_of(period.start) else wording.days(period)


def period_url(contract: Contract, span: Span, start: date) -> str:
    return reverse("bonus_period", args=[contract.point.code, span.value, start])


def _state(result: Result, through: date) -> State:
    if result.is_settled(through):
        return State.SETTLED
    return State.PROVISIONAL if result.period.last_day <= through else State.RUNNING


def _credited_cents(contract: Contract) -> defaultdict[tuple[Span, str], dict[int, int]]:
    found: defaultdict[tuple[Span, str], dict[int, int]] = defaultdict(dict)
    issued = Line.objects.filter(document__contract=contract, document__sequence__isnull=False, code__in=SPAN_OF_CODE)
    for pk, code, part, cents in issued.values_list("pk", "code", "part", "amount_cents"):
        found[SPAN_OF_CODE[code], part][pk] = -cents
    return found
