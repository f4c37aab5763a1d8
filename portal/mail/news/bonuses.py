"""The running week's bonus, and the last one's."""

from datetime import date, datetime, timedelta

from django.db.models import Exists, OuterRef, QuerySet, Value
from django.urls import reverse

from billing.models import Contract, Score
from billing.previews.outlook import week_outlook
from billing.rules.bonuses import Span
from curves.models import ReadingDay
from curves.rules.clock import DAY, WEEK, Period, local_date, midnight, monday_of
from portal.mail.news.base import News, contracts_with_curves, site_name

# A tier is only worth a warning while readings are coming in.
FRESH_READINGS = timedelta(hours=2)


def metered_contracts(now: datetime) -> QuerySet[Contract]:
    """Looked at once an hour, since only a whole hour can deviate."""
    today = local_date(now)
    fresh = ReadingDay.objects.filter(
        point=OuterRef("point"), date__gte=today - DAY, available_at__gt=now - FRESH_READINGS
    )
    # From twenty past, by when a gateway has sent the last quarter of the hour before.
    hour = int(now.timestamp() - 20 * 60) // 3600
    return contracts_with_curves(today).filter(Exists(fresh), start_date__lte=today).annotate(stage=Value(str(hour)))


def tier_at_risk(contract: Contract, now: datetime) -> News | None:
    outlook = week_outlook(contract, now)
    if outlook is None or outlook.spare_hours != 0 or not outlook.loss_cents:
        return None
    point = contract.point
    # With no hour to spare, the count of deviating hours is the tier's limit, and so names the tier.
    about = f"{contract.pk}:{monday_of(local_date(now))}:{outlook.deviating_hours}"
    context = {"site": site_name(point), "outlook": outlook}
    return News(point.member_id, about, now, reverse("live", args=[point.code]), context)


def contracts_with_result(now: datetime) -> QuerySet[Contract]:
    week = _last_week(now)
    scored = Exists(_scores_of(week).filter(contract=OuterRef("pk")))
    return contracts_with_curves(week).filter(scored).annotate(stage=Value(week.isoformat()))


def weekly_result(contract: Contract, now: datetime) -> News | None:
    week, point = _last_week(now), contract.point
    if (score := _scores_of(week).filter(contract=contract).first()) is None:
        return None
    lines = contract.charges.filter(code__in=["programming_week", "regularity_week"], last_date=score.last_date)
    earned_cents = {line.code: -line.amount_cents for line in lines}
    context = {"site": site_name(point), "score": score, "cents": earned_cents, "total": sum(earned_cents.values())}
    path = reverse("debrief", args=[point.code, week])
    return News(point.member_id, f"{contract.pk}:{week}", midnight(score.period.end), path, context)


def _last_week(now: datetime) -> date:
    return monday_of(local_date(now)) - WEEK


def _scores_of(week: date) -> QuerySet[Score]:
    return Score.objects.filter(span=Span.WEEK, start_date__range=(week, Period.week_of(week).last_day))
