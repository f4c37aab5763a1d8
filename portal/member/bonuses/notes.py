"""Why a period is scored as it is: each rule is explained only where it applies."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from billing.rules.bonuses import Result, Span, Status
from billing.rules.charges import Lack, Missing
from billing.rules.money import rounded
from billing.wording import missing
from curves.planning.deadlines import verdicts
from curves.rules.clock import Period, monday_of
from curves.rules.deadlines import tested_week
from curves.wording import day, days, kwh, moment, number
from portal.ui.bonuses.sheet import Entry, Sheet
from portal.ui.hourly_chart import due_before


@dataclass(frozen=True)
class Note:
    title: str
    text: str
    warns: bool = False


def notes_on(entry: Entry, sheet: Sheet) -> list[Note]:
    result = entry.result
    return [
        *_gaps(entry, sheet),
        *_startup(result, sheet),
        *_exclusion(result, sheet),
        *_carry_over(result, sheet),
        *(_scaled_limits(result, sheet) if result.span == Span.YEAR else _cut(result)),
    ]


def _gaps(entry: Entry, sheet: Sheet) -> Iterator[Note]:
    if gaps := sheet.series[entry.result.period].gaps(before=due_before(sheet.now)):
        effect = _("Hours with a gap are left out, and the period is not settled until they arrive.")
        yield Note(_("Provisional"), f"{missing(Missing.readings(gaps))} {effect}", warns=True)
    if not entry.result.carry_over_known:
        yield Note(_("Provisional"), missing(Missing(Lack.CARRY_OVER)), warns=True)


def _startup(result: Result, sheet: Sheet) -> Iterator[Note]:
    startup = sheet.scoring.startup
    if result.period.start not in startup:
        return
    if result.span == Span.YEAR:
        text = _("The hours of start-up (%(days)s) are not scored.")
    else:
        text = _("No week or month that begins in start-up (%(days)s) is scored.")
    text %= {"days": days(startup)}
    if sheet.scoring.terms.latest.startup_forfeited:
        text += " " + _("Start-up energy earns nothing, as telemetry was not installed through the member's fault.")
    elif result.span == Span.YEAR and result.status == Status.COUNTED:
        text += " " + _("Their energy still earns the year's rates.")
    yield Note(_("Start-up"), text)


def _exclusion(result: Result, sheet: Sheet) -> Iterator[Note]:
    if result.span != Span.WEEK:
        return
    week = monday_of(result.period.start)
    verdict = verdicts(sheet.contract.point, result.period, sheet.now)[week]
    if verdict.waiver_reason and result.status == Status.COUNTED:
        waived = _("The supplier has waived the exclusion, so this week counts for the weekly bonuses.")
        yield Note(_("Exclusion waived"), f"{waived} {_('Reason')}: {verdict.waiver_reason}")
    if result.status != Status.EXCLUDED:
        return
    text = _(
        "Planning this week took %(required)s reliable hours of meter data for %(tested)s. There were %(regular)s on "
        "%(regular_at)s, and %(late)s on %(late_at)s. So it earns no weekly bonus, but it still counts for the month "
        "and the year."
    )
    figures = {
        "required": verdict.required_hours,
        "tested": days(tested_week(week)),
        "regular": verdict.reliable_at_regular,
        "regular_at": moment(verdict.regular_at),
        "late": verdict.reliable_at_late,
        "late_at": moment(verdict.late_at),
    }
    yield Note(_("Excluded"), text % figures, warns=True)


def _carry_over(result: Result, sheet: Sheet) -> Iterator[Note]:
    if not result.pool_wh:
        return
    if result.status == Status.COUNTED:
        text = _(
            "Start-up or excluded periods left %(pool)s in the pool. Divided by the periods left in the contract "
            "(%(left)s), that adds %(share)s to this one, paid at the rates that it earns."
        )
    elif result.period.end == sheet.contract.period.end:
        text = _("No later period can draw its %(pool)s, which lapse at the contract's end.")
    else:
        text = _(
            "Its %(pool)s go into a pool. Each later counted period draws a share, paid at the rates that it earns. "
            "What is left at the contract's end lapses."
        )
    figures = {"pool": kwh(result.pool_wh, 0), "left": result.periods_left, "share": kwh(result.carried_wh, 0)}
    yield Note(_("Carry-over"), text % figures)


def _cut(result: Result) -> Iterator[Note]:
    whole = Period.week_of if result.span == Span.WEEK else Period.month_of
    if result.status == Status.COUNTED and result.period != whole(result.period.start):
        text = _("The contract covers only %(days)s. A cut week or month keeps its full limits.")
        yield Note(_("Cut period"), text % {"days": days(result.period)})


def _scaled_limits(result: Result, sheet: Sheet) -> Iterator[Note]:
    agreed = [tier.up_to for tier in sheet.scoring.terms.on(result.period.start).programming_year]
    scaled = [step.up_to for step in result.programming.steps]
    if scaled and scaled != agreed:
        text = _(
            "Only %(hours)s hours are scored, from %(first)s to %(last)s, so the limits of %(agreed)s deviating hours "
            "become %(scaled)s. Percentage limits stay as they are."
        )
        figures = {
            "hours": number(result.scored.hour_count),
            "first": day(result.scored.start),
            "last": day(result.scored.last_day),
            "agreed": " / ".join(map(number, agreed)),
            "scaled": " / ".join(number(rounded(limit, 2)) for limit in scaled),
        }
        yield Note(_("Scaled limits"), text % figures)
