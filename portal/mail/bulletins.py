"""Publishing and finding the black-out risk bulletin."""

from datetime import date, datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from curves.refusals import Refusal
from curves.rules.clock import Period, local_date
from portal.models import Bulletin


def publish_bulletin(days: Period, risk: str, text: str, now: datetime) -> Bulletin:
    if days.last_day < days.start:
        raise Refusal(_("The last day cannot be before the first."))
    if days.last_day < local_date(now):
        raise Refusal(_("These days have passed. A bulletin is for today or later."))
    content = {"start_date": days.start, "last_date": days.last_day, "risk": risk, "text": text}
    # A form sent twice must not mail everyone twice.
    if latest := Bulletin.objects.filter(pk__in=Bulletin.objects.values("pk")[:1], **content).first():
        return latest
    return Bulletin.objects.create(published_at=now, **content)


def bulletins_on(day: date) -> QuerySet[Bulletin]:
    """The first is the one that counts."""
    return Bulletin.objects.filter(start_date__lte=day, last_date__gte=day)
