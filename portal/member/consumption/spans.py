"""The lengths of time that the page shows."""

from datetime import date

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from curves import wording
from curves.rules.clock import Period


class Span(TextChoices):
    DAY = "day", _("Day")
    WEEK = "week", _("Week")
    MONTH = "month", _("Month")
    YEAR = "year", _("Year")

    @property
    def by_day(self) -> bool:
        """Whether a bar is a day, and not an hour."""
        return self in (Span.MONTH, Span.YEAR)

    def around(self, day: date) -> Period:
        if self is Span.YEAR:
            return Period(date(day.year, 1, 1), date(day.year + 1, 1, 1))
        return {Span.DAY: Period.day_of, Span.WEEK: Period.week_of, Span.MONTH: Period.month_of}[self](day)


def name_of(period: Period) -> str:
    if period == Span.YEAR.around(period.start):
        return str(period.start.year)
    return wording.month(period.start) if period == Span.MONTH.around(period.start) else wording.days(period)
