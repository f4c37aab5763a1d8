"""Where the six bonuses stand, from the same sheet as the pages."""

from datetime import date

from django.utils.translation import gettext as _
from ninja import Router
from ninja.errors import HttpError
from pydantic import BaseModel, Field

from billing.models import Contract
from billing.rules.bonuses import Bonus, Span, Status
from billing.rules.money import rounded, to_euros
from curves import wording
from curves.planning.plan import NoCurve
from curves.refusals import Refusal
from curves.rules.clock import local_date
from curves.rules.units import to_kwh
from portal.api.auth import ApiRequest, point_of, scoped
from portal.api.encoding import Day, Exact
from portal.models import Scope
from portal.ui.bonuses.sheet import Entry, Sheet, State, periods_of

router = Router(tags=["Bonuses"], auth=scoped(Scope.READ))


class TierOut(BaseModel):
    up_to: Exact
    rate_eur_mwh: Exact


class BonusOut(BaseModel):
    measure: Exact | None = Field(description="Deviating hours, or irregularity in per cent. Null is beyond all tiers.")
    rate_eur_mwh: Exact
    earned_eur: Exact
    tiers: list[TierOut]


class PeriodOut(BaseModel):
    first_day: date
    last_day: date
    status: Status
    state: State = Field(description="Provisional: ended, but waiting for readings.")
    scored_hours: int
    planned_kwh: Exact
    consumed_kwh: Exact
    base_kwh: Exact = Field(description="What the rates are paid on, carry-over included.")
    programming: BonusOut
    regularity: BonusOut
    earned_eur: Exact


class StandingOut(BaseModel):
    week: PeriodOut
    month: PeriodOut
    year: PeriodOut


@router.get("/points/{code}/standing", response=StandingOut)
def read_standing(request: ApiRequest, code: str, day: Day | None = None) -> StandingOut:
    """The week, month and supply year around a day, today unless given, by all that is known now."""
    point, today = point_of(request, code), local_date(request.arrived_at)
    day = day or today
    contract = Contract.objects.filter(point=point, has_curves=True, start_date__lte=day, last_date__gte=day).first()
    if contract is None or day > today:
        raise HttpError(404, _("Nothing is scored on that day. Choose a day of a contract with curves, up to today."))
    around = [period for span in Span for period in periods_of(contract, span) if day in period]
    since, through = min(each.start for each in around), max(each.last_day for each in around)
    try:
        sheet = Sheet(contract, through, request.arrived_at, since=since)
    except NoCurve as lack:
        no_curve = _("The point has no curve for %(day)s. Ask the supplier to enter its typical curve.")
        raise Refusal(no_curve % {"day": wording.day(lack.day)}) from lack
    return StandingOut(**{span.value: _period(sheet.on(span, day)) for span in Span})


def _period(entry: Entry) -> PeriodOut:
    result = entry.result
    return PeriodOut(
        first_day=result.period.start,
        last_day=result.period.last_day,
        status=result.status,
        state=entry.state,
        scored_hours=result.tally.hours,
        planned_kwh=to_kwh(result.tally.planned_wh),
        consumed_kwh=to_kwh(result.tally.actual_wh),
        base_kwh=to_kwh(result.base_wh),
        programming=_bonus(result.programming),
        regularity=_bonus(result.regularity),
        earned_eur=to_euros(result.earned_cents),
    )


def _bonus(bonus: Bonus) -> BonusOut:
    return BonusOut(
        measure=None if bonus.measure is None else rounded(bonus.measure, 4),
        rate_eur_mwh=bonus.rate_eur_mwh,
        earned_eur=to_euros(bonus.earned_cents),
        tiers=[TierOut(up_to=rounded(step.up_to, 4), rate_eur_mwh=step.rate_eur_mwh) for step in bonus.steps],
    )
