"""The bulletin in force goes out once a week, and once a day while the risk is high."""

from datetime import datetime, time

from django.db.models import Case, QuerySet, Value, When
from django.urls import reverse

from curves.rules.clock import ROME, local_date, monday_of
from portal.mail.bulletins import bulletins_on
from portal.mail.news.base import News
from portal.models import Bulletin

# Before the first shift.
SEND_FROM = time(5)


def bulletin_in_force(now: datetime) -> QuerySet[Bulletin]:
    today = local_date(now)
    stage = Case(When(risk=Bulletin.Risk.HIGH, then=Value(str(today))), default=Value(str(monday_of(today))))
    staged = Bulletin.objects.filter(pk__in=bulletins_on(today).values("pk")[:1]).annotate(stage=stage)
    return staged if now.astimezone(ROME).time() >= SEND_FROM else staged.none()


def risk_bulletin(bulletin: Bulletin, now: datetime) -> News:
    today = local_date(now)
    about = f"{bulletin.pk}:{today if bulletin.is_high else monday_of(today)}"
    return News(None, about, now, reverse("bulletin"), {"bulletin": bulletin})
